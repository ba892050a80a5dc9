/** Joins lists that each give some names in their order of declaration. The longest list leads. */
export function mergeOrders(lists: readonly (readonly string[])[]): string[] {
  // Most often one list has every name.
  const all = new Set<string>();
  let leader: readonly string[] = [];
  for (const list of lists) {
    const known = all.size;
    for (const name of list) all.add(name);
    if (all.size > known) leader = list;
  }
  if (leader.length === all.size && new Set(leader).size === all.size) return [...leader];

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
