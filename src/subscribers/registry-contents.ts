import { MultiMap } from '../collections/multi-map.ts';
import { assertSearchArguments, DEFAULT_PRIORITY } from '../core/callback-options.ts';
import type { CallbackOrId } from '../core/callback.ts';
import { keyOf } from '../core/unique-id.ts';
import { requireDeclarations } from '../declarations/get-declarations.ts';
import { classOf } from '../declarations/methods.ts';
import { nothingToUndo, type Claim, type Undo } from '../ownership/ledger.ts';
import { Group } from '../ownership/group.ts';
import type { Hooked } from '../ownership/hook-engine.ts';
import { show, usageError } from '../validation/messages.ts';
import type { Scope } from './scope.ts';
import { assertSubscriberOptions, type SubscriberOptions } from './subscriber-options.ts';

/** A callback in a registry, and a subscriber in one. */
type Entry = Readonly<{ claim: Claim; forget: Undo }>;
export type Parsed = Readonly<{ subscriber: object; forget: Undo }>;

/** What a registry holds, attached or not. A method's `scope` is the registry's, with a call site. */
export class RegistryContents {
  readonly group: Group;
  readonly scope: Scope;
  /** Each callback is under its own key, and those of its id. */
  readonly #entries = new Map<string, Entry>();
  readonly #parsedByClass = new MultiMap<object, Parsed>();

  constructor(parent: Scope) {
    this.group = new Group(parent.table.ledger, parent.group);
    const plugin = parent.plugin?.name;
    const advice = plugin
      ? 'the plugin. Use plugins.replace()'
      : 'its registry. Use removeAll() and parse() on that';
    const refuseReplacing = (subject: object): never => {
      throw usageError(`its successor would outlive ${advice}`, { subject, plugin });
    };
    this.scope = { ...parent, group: this.group, refuseReplacing };
  }

  addSubscriber(subscriber: object, options: SubscriberOptions, scope = this.scope): Undo {
    assertSubscriberOptions(subscriber, options);
    // A mistake shows at once, even if attaching has to wait.
    if (!this.group.isAttached) requireDeclarations(subscriber, options);
    const { signal, ...others } = options;
    const Class = classOf(subscriber);
    const attach = (): Undo =>
      scope.table.add(subscriber, requireDeclarations(subscriber, others), others, scope);
    const forget = this.group.add(attach, signal, () => this.#parsedByClass.delete(Class, parsed));
    const parsed = { subscriber, forget };
    if (forget !== nothingToUndo) this.#parsedByClass.add(Class, parsed);
    return forget;
  }

  /** This subscriber or, given a class, all of exactly that class. */
  findSubscribers(key: object): Parsed[] {
    const Class = classOf(key);
    const all = [...this.#parsedByClass.get(Class)];
    return key === Class ? all : all.filter(({ subscriber }) => subscriber === key);
  }

  addCallback(hooked: Hooked, { plugin, rank, callSite }: Scope): void {
    const { group } = this;
    const { hook, callback, options } = hooked;
    let forget = nothingToUndo;
    let resetsWhenUnhooked: number | undefined;
    // A callback that other code removes is forgotten, and so can be collected. It may come back.
    const onUnhooked = (): void => {
      forget();
      resetsWhenUnhooked = group.resets;
    };
    const hasLetGo = (): boolean => !group.isAttached || group.resets !== resetsWhenUnhooked;
    const onHooked = (): void => {
      if (resetsWhenUnhooked !== undefined) forget = this.#keep(claim);
      resetsWhenUnhooked = undefined;
    };
    const claim = { ...hooked, owner: { plugin, rank, callSite, onUnhooked, hasLetGo, onHooked } };
    const [earlier, ...holders] = this.#keysOf(claim).map((key) => this.#entries.get(key));
    if (holders.some((holder) => holder && holder !== earlier)) {
      const problem = `id ${show(options.id)} is taken in this registry. Choose another`;
      throw usageError(problem, { subject: callback, hook, plugin: plugin?.name });
    }
    forget = this.#keep(claim);
  }

  removeCallback(hook: string, callback: CallbackOrId, priority = DEFAULT_PRIORITY): boolean {
    assertSearchArguments(hook, callback, priority);
    const entry = this.#entries.get(keyOf(this.#resolve(hook), callback, priority));
    entry?.forget();
    return entry !== undefined;
  }

  /** Forgets its callbacks on this hook, at one priority or all. */
  removeAllCallbacks(hook: string, priority: number | undefined): void {
    for (const { claim, forget } of this.#entries.values()) {
      const isOnHook = this.#resolve(claim.hook) === this.#resolve(hook);
      if (isOnHook && (priority === undefined || priority === claim.options.priority)) forget();
    }
  }

  #keep(claim: Claim): Undo {
    const { ledger } = this.scope.table;
    const keys = this.#keysOf(claim);
    const earlier = this.#entries.get(keys[0]!);
    const attach = (): Undo => {
      // One that comes back is on its hook already.
      if (!claim.registration) ledger.claim(claim);
      return () => ledger.release(claim);
    };
    const forget = this.group.add(attach, claim.options.signal, () => {
      for (const key of keys) if (this.#entries.get(key) === entry) this.#entries.delete(key);
    });
    const entry = { claim, forget };
    if (forget === nothingToUndo) return forget;
    for (const key of keys) this.#entries.set(key, entry);
    // Added again, a callback keeps its place and takes the new options.
    earlier?.forget();
    return forget;
  }

  #keysOf({ hook, callback, options: { id, priority } }: Claim): string[] {
    const keys = [keyOf(this.#resolve(hook), callback, priority)];
    if (id) keys.push(keyOf(this.#resolve(hook), `@${id}`, priority));
    // A plugin adds to its registry as to the API, so there an id is unique only for each hook.
    if (id && !this.scope.plugin) keys.push(id);
    return keys;
  }

  #resolve(hook: string): string {
    return this.scope.table.engine?.table.resolve(hook) ?? hook;
  }
}
