/** A recursive function, written as a generator that yields its own calls. */
export type Recursion = Generator<Recursion, void, void>;

/** Runs it without the call stack, which a chain of ten thousand would overflow. */
export function recurse(outermost: Recursion): void {
  const stack = [outermost];
  while (stack.length > 0) {
    const step = stack.at(-1)!.next();
    if (step.done) stack.pop();
    else stack.push(step.value);
  }
}
