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
    return this.#endings().some((ending) => this.#has(ending));
  }

  /** Takes the declaration anew, since a map may have changed its options. */
  add(declaration: Declaration): void {
    for (const ending of this.#endings()) this.#call(`add${ending}`, ...optionArgsOf(declaration));
  }

  remove(): void {
    for (const ending of this.#endings()) {
      // A removal that finds nothing looks like a mistake to the inspector.
      if (this.#has(ending) !== false) this.#call(`remove${ending}`, this.#declaration.priority);
    }
  }

  #endings(): readonly string[] {
    return METHOD_ENDINGS[this.#declaration.kind];
  }

  /** A `Shortcodes` cannot say, and neither can a stub. */
  #has(ending: string): unknown {
    return ending === 'Shortcode'
      ? undefined
      : this.#call(`has${ending}`, this.#declaration.priority);
  }

  #call(method: string, ...args: unknown[]): unknown {
    return this.#engine[method](this.#declaration.hook, this.#callback, ...args);
  }
}
