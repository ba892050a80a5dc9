/** A recursive computation that yields its recursive calls, and gets their results back. */
export type Steps<T, Result = T> = Generator<Steps<T>, Result, T>;

/** Runs such a computation on the heap, so that no depth overflows the stack. */
export function runSteps<T>(root: Steps<T>): T {
  const stack = [root];
  let result: T | undefined;
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const step = top.next(result as T);
    if (step.done) {
      result = step.value;
      stack.pop();
    } else {
      stack.push(step.value);
    }
  }
  return result as T;
}
