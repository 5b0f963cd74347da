import { assertValid } from '../validation/assertions.ts';
import type { HookEngine } from '../ownership/hook-engine.ts';
import { MANAGER, type EventManager } from './event-manager.ts';
import type { SubscriberOptions } from './subscriber-options.ts';

/** A base for classes that add themselves. That happens before the subclass's fields exist. */
export abstract class AutoSubscriber {
  /** @internal Keeps such a class from being added, or discovered, as a class. */
  static get addsItself(): true {
    return true;
  }

  constructor(eventManager: EventManager<HookEngine>, options?: SubscriberOptions) {
    assertValid('eventManager', eventManager, MANAGER, { subject: this });
    eventManager.addSubscriber(this, options);
  }
}
