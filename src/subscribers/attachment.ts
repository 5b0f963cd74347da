import type { Callback } from '../core/callback.ts';
import type { Untyped } from '../core/values.ts';
import type { Declaration } from '../declarations/declaration.ts';

/** For each kind of declaration, how the names of the methods that add and remove it end. */
export const METHOD_ENDINGS = {
  action: ['Action'],
  filter: ['Filter'],
  hook: ['Action', 'Filter'],
  shortcode: ['Shortcode'],
} as const;

/** The arguments of the `add` call that follow hook and callback: positional, if they will do. */
export function optionArgsOf({ priority, acceptedArgs, id, once }: Declaration): unknown[] {
  return id || once ? [{ priority, acceptedArgs, id, once }] : [priority, acceptedArgs];
}

/** The one place where a declaration is put on an engine, and taken off again. */
export class Attachment {
  /** How many subscribers ask for it: instances share that of a static method. */
  holders = 0;
  /** Whether other code had put the callback there first. */
  readonly isForeign: boolean;
  readonly #engine: Untyped;
  readonly #declaration: Declaration;
  readonly #callback: Callback;

  /** `engine` is a `HookEngine` or, for a shortcode, a `Shortcodes`. */
  constructor(engine: object, declaration: Declaration, callback: Callback) {
    this.#engine = engine;
    this.#declaration = declaration;
    this.#callback = callback;
    this.isForeign = this.isOn();
  }

  isOn(): boolean {
    const { kind, priority } = this.#declaration;
    return kind !== 'shortcode' && this.#call('has', priority).some(Boolean);
  }

  /** Takes the declaration anew, since a map may have changed its options. */
  add(declaration: Declaration): void {
    this.#call('add', ...optionArgsOf(declaration));
  }

  remove(): void {
    this.#call('remove', this.#declaration.priority);
  }

  #call(verb: string, ...args: unknown[]): unknown[] {
    const { kind, hook } = this.#declaration;
    return METHOD_ENDINGS[kind].map((ending) =>
      this.#engine[verb + ending](hook, this.#callback, ...args),
    );
  }
}
