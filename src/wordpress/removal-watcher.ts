import type { Mirror } from './mirror.ts';
import {
  createNamespace,
  handlersOn,
  type Handler,
  type WordPressHooks,
} from './wordpress-hooks.ts';

/** The action that the package does after each removal, other than one from this action itself. */
const REMOVED = 'hookRemoved';

/**
 * Notices handlers that are removed through the package. Listening for that spares the bridge from
 * comparing all of a hook's handlers at every call, and lets go of the callbacks at once.
 */
export class RemovalWatcher {
  readonly #hooks: WordPressHooks;
  readonly #mirrors: readonly Mirror[];
  readonly #namespace = createNamespace('bridge');
  #isStarted = false;

  constructor(hooks: WordPressHooks, mirrors: readonly Mirror[]) {
    this.#hooks = hooks;
    this.#mirrors = mirrors;
  }

  isOwn({ namespace }: Handler): boolean {
    return namespace === this.#namespace;
  }

  start(): void {
    if (this.#isStarted) return;
    this.#isStarted = true;
    this.#listen();
  }

  /** Makes up for the removals that go unannounced, which may include that of the listener. */
  catchUp(hook: string): void {
    if (hook === REMOVED) this.#dropOrphans(hook);
    if (!this.#isStarted) return;
    if (handlersOn(this.#hooks, 'action', REMOVED).some((handler) => this.isOwn(handler))) return;
    this.#listen();
    for (const mirror of this.#mirrors) {
      for (const each of mirror.store.hookNames()) mirror.dropOrphans(each);
    }
  }

  #listen(): void {
    const listener = (hook: string, namespace: string): void => {
      const isOurDoing = namespace && this.#mirrors.some(({ removing }) => removing === namespace);
      if (!isOurDoing) this.#dropOrphans(hook);
    };
    this.#hooks.addAction(REMOVED, this.#namespace, listener, -Infinity);
  }

  #dropOrphans(hook: string): void {
    for (const mirror of this.#mirrors) mirror.dropOrphans(hook);
  }
}
