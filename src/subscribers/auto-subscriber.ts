import { check } from '../core/checks.ts';
import type { HookEngine } from './engine.ts';
import { MANAGER, type EventManager, type SubscriberOptions } from './event-manager.ts';

/** A base for classes that add themselves. That happens before the subclass's fields exist. */
export abstract class AutoSubscriber {
  /** @internal Keeps such a class from being added, or discovered, as a class. */
  static readonly addsItself = true;

  constructor(eventManager: EventManager<HookEngine>, options?: SubscriberOptions) {
    check('eventManager', eventManager, MANAGER, this);
    eventManager.addSubscriber(this, options);
  }
}
