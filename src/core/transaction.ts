/**
 * Makes several changes to an engine count as one. Whatever changes something says how to undo
 * it, and puts off telling the world until every step has succeeded.
 */
export class Transaction {
  /** Whether changes are being recorded. Hot code asks first, to spare itself a closure. */
  isOpen = false;
  #undos: (() => void)[] = [];
  #followUps: (() => void)[] = [];
  #afterClose: (() => void)[] | undefined;

  /** Does the work or, if it throws, undoes it. Work within other work is a part of that. */
  run<Result>(work: () => Result): Result {
    const isOutermost = !this.isOpen;
    const undoCount = this.#undos.length;
    const followUpCount = this.#followUps.length;
    this.isOpen = true;
    let result: Result;
    try {
      result = work();
    } catch (error) {
      this.#rollBack(undoCount, followUpCount, isOutermost);
      throw error;
    }
    if (isOutermost) this.#close();
    return result;
  }

  onRollback(undo: () => void): void {
    if (this.isOpen) this.#undos.push(undo);
  }

  /** Calls `followUp` once the outermost work has succeeded, or at once if there is none. */
  afterCommit(followUp: () => void): void {
    if (this.isOpen) this.#followUps.push(followUp);
    else followUp();
  }

  /** The same, but also if the work fails. */
  afterClose(task: () => void): void {
    if (this.isOpen) (this.#afterClose ??= []).push(task);
    else task();
  }

  #rollBack(undoCount: number, followUpCount: number, isOutermost: boolean): void {
    try {
      for (const undo of this.#undos.splice(undoCount).reverse()) undo();
    } finally {
      // Undoing is a change too, and what it has recorded goes with the rest.
      this.#undos.length = undoCount;
      this.#followUps.length = followUpCount;
      if (isOutermost) this.#close();
    }
  }

  #close(): void {
    const tasks = this.#afterClose ? [...this.#followUps, ...this.#afterClose] : this.#followUps;
    this.#undos = [];
    this.#followUps = [];
    this.#afterClose = undefined;
    this.isOpen = false;
    for (const task of tasks) task();
  }
}
