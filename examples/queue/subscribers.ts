import { setTimeout as sleep } from 'node:timers/promises';
import type { ActionMap, ActionSubscriber } from 'hookwright';
import type { AppHooks } from './hooks.ts';

export class Receipts implements ActionSubscriber<typeof Receipts> {
  static getActions(): ActionMap<Receipts, AppHooks> {
    return { order_placed: 'thank', fulfil_order: 'send' };
  }

  thank(order: number): void {
    console.log(`thanks for order ${order}`);
  }

  async send(order: number): Promise<void> {
    await sleep(10);
    console.log(`receipt for order ${order}`);
  }
}

/** Plays a service that is sometimes down: each process fails once for orders 7, 107 and so on. */
export class Warehouse implements ActionSubscriber<typeof Warehouse> {
  readonly #failed = new Set<number>();

  static getActions(): ActionMap<Warehouse, AppHooks> {
    return { fulfil_order: ['ship', 20] };
  }

  ship(order: number): void {
    if (order % 100 === 7 && !this.#failed.has(order)) {
      this.#failed.add(order);
      throw new Error(`warehouse is down for order ${order}`);
    }
    console.log(`shipped order ${order}`);
  }
}
