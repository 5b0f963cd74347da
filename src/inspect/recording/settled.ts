/**
 * Calls back if the promise has settled by now, as that of an async function without an `await`
 * has. The answer takes a tick, but comes before any code that awaits the promise from now on.
 */
export function ifAlreadySettled(promise: PromiseLike<unknown>, callback: () => void): void {
  // A settled promise queues its listener at once, and so ahead of the one that is queued below.
  let isInTime = true;
  const onSettled = (): void => {
    if (isInTime) callback();
  };
  try {
    // Calling a lazy thenable's own `then` would start its work a second time.
    void Promise.prototype.then.call(promise, onSettled, onSettled);
  } catch {
    // The built-in `then` refuses whatever is not a native promise.
    return;
  }
  void Promise.resolve().then(() => (isInTime = false));
}
