import type { Callback, CallbackOptions, ErrorContext, PluginAPIOptions } from '../../src/index.ts';

interface Held {
  callback: Callback;
  priority: number;
  acceptedArgs: number;
  once: boolean | undefined;
  isSpent?: boolean;
}

const isSame = (a: Callback, b: Callback) =>
  a === b || (Array.isArray(a) && Array.isArray(b) && a[0] === b[0] && a[1] === b[1]);

/** WordPress's five rules, `once` and `onError`, written as naively as can be. */
export class Model {
  readonly #hooks = new Map<string, Held[]>();
  readonly #timesEmptied = new Map<string, number>();
  readonly #fired: string[] = [];
  readonly #running: string[] = [];
  readonly #onError: PluginAPIOptions['onError'];

  constructor({ onError }: PluginAPIOptions) {
    this.#onError = onError;
  }

  addFilter(
    hook: string,
    callback: Callback,
    { priority = 10, acceptedArgs = 1, once }: CallbackOptions,
  ) {
    const earlier = this.#on(hook).find(
      (each) => each.priority === priority && isSame(each.callback, callback),
    );
    if (earlier) Object.assign(earlier, { acceptedArgs, once });
    else this.#hooks.set(hook, [...this.#on(hook), { callback, priority, acceptedArgs, once }]);
    return true;
  }

  removeFilter(hook: string, callback: Callback, priority: number) {
    return this.#remove(
      hook,
      (each) => each.priority === priority && isSame(each.callback, callback),
    );
  }

  removeAllFilters(hook: string, priority?: number) {
    this.#remove(hook, (each) => priority === undefined || each.priority === priority);
    return true;
  }

  hasFilter(hook: string, callback: Callback) {
    const priorities = this.#on(hook)
      .filter((each) => isSame(each.callback, callback))
      .map((each) => each.priority);
    return priorities.length ? Math.min(...priorities) : false;
  }

  applyFilters(hook: string, ...args: unknown[]) {
    return this.#fire('filter', hook, args);
  }

  doAction(hook: string, ...args: unknown[]) {
    this.#fire('action', hook, args);
  }

  didAction(hook: string) {
    return this.#fired.filter((each) => each === `action ${hook}`).length;
  }

  currentFilter() {
    return this.#running.at(-1) ?? false;
  }

  doingFilter(hook: string) {
    return this.#running.includes(hook);
  }

  #on(hook: string) {
    return this.#hooks.get(hook) ?? [];
  }

  #remove(hook: string, test: (held: Held) => boolean) {
    if (!this.#on(hook).some(test)) return false;
    this.#hooks.set(
      hook,
      this.#on(hook).filter((each) => !test(each)),
    );
    if (!this.#on(hook).length)
      this.#timesEmptied.set(hook, (this.#timesEmptied.get(hook) ?? 0) + 1);
    return true;
  }

  #fire(kind: 'action' | 'filter', hook: string, args: unknown[]) {
    this.#fired.push(`${kind} ${hook}`);
    this.#running.push(hook);
    try {
      this.#walk('all', kind, hook, (call) => call([hook, ...args]));
      this.#walk(hook, kind, hook, (call, acceptedArgs) => {
        const result = call(args.slice(0, acceptedArgs));
        if (kind === 'filter') args[0] = result;
      });
      return args[0];
    } finally {
      this.#running.pop();
    }
  }

  #walk(
    list: string,
    kind: 'action' | 'filter',
    hook: string,
    visit: (call: (args: unknown[]) => unknown, acceptedArgs: number) => void,
  ) {
    const timesEmptied = this.#timesEmptied.get(list);
    for (let priority = -Infinity; timesEmptied === this.#timesEmptied.get(list);) {
      priority = Math.min(
        ...this.#on(list)
          .map((each) => each.priority)
          .filter((each) => each > priority),
      );
      if (priority === Infinity) return;
      const copy = this.#on(list)
        .filter((each) => each.priority === priority)
        .map((each) => [each, { ...each }] as const);
      for (const [held, { acceptedArgs, once }] of copy) {
        if (once && held.isSpent) continue;
        if (once && held.once) held.isSpent = true;
        if (once && held.once) this.#remove(list, (each) => each === held);
        const { callback } = held;
        try {
          visit(
            (args) =>
              typeof callback === 'function'
                ? callback(...args)
                : Reflect.get(callback[0], callback[1])(...args),
            acceptedArgs,
          );
        } catch (error) {
          if (!this.#onError) throw error;
          this.#onError(error, { kind, hook, callback, priority } as ErrorContext);
        }
      }
    }
  }
}
