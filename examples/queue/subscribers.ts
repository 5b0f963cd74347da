// Plain subscribers: they would work just the same in the process that fires the action.
import { setTimeout as sleep } from 'node:timers/promises';
import type { ActionMap, ActionSubscriber } from 'hookwright';

export class Receipts implements ActionSubscriber<typeof Receipts> {
  static getActions(): ActionMap<Receipts> {
    return { order_placed: 'send' };
  }

  async send(order: number): Promise<void> {
    await sleep(10);
    console.log(`receipt for order ${order}`);
  }
}

/** Plays a service that is sometimes down: each process fails once for orders 7, 107 and so on. */
export class Warehouse implements ActionSubscriber<typeof Warehouse> {
  readonly #failed = new Set<number>();

  static getActions(): ActionMap<Warehouse> {
    return { order_placed: ['ship', 20] };
  }

  ship(order: number): void {
    if (order % 100 === 7 && !this.#failed.has(order)) {
      this.#failed.add(order);
      throw new Error(`warehouse is down for order ${order}`);
    }
    console.log(`shipped order ${order}`);
  }
}
