/** Joins lists that each give some names in their order of declaration. The longest list leads. */
export function mergeOrders(lists: readonly (readonly string[])[]): string[] {
  const [longest = [], ...others] = lists
    .map((list) => [...new Set(list)])
    .sort((a, b) => b.length - a.length);
  const known = new Set(longest);
  for (const list of others) {
    list.forEach((name, index) => {
      if (known.has(name)) return;
      const next = list.find((other, position) => position > index && known.has(other));
      longest.splice(next === undefined ? longest.length : longest.indexOf(next), 0, name);
      known.add(name);
    });
  }
  return longest;
}
