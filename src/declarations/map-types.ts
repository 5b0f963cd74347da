import type { CallbackOptions } from '../core/callback-options.ts';
import type {
  ActionName,
  ActionSignature,
  FilterName,
  FilterSignature,
  HookMap,
  IfUnmapped,
} from '../core/hook-types.ts';
import type { ShortcodeCallback } from '../shortcodes/shortcodes.ts';
import type { Untyped } from '../validation/values.ts';
import type { Explanation } from './map-explanation.ts';
import type { Accepting, FewArgs, KeysOfType } from './method-types.ts';

/** What `getActions()` returns: for each hook, the public methods of `T` that fit it. */
export type ActionMap<T = Untyped, Hooks extends HookMap = Untyped> = MethodMap<
  T,
  Hooks,
  'action',
  ActionName<Hooks> | 'all',
  Documented<ActionName<Hooks>, Hooks['actions']>
>;

/** What `getFilters()` returns: for each hook, the public methods of `T` that fit it. */
export type FilterMap<T = Untyped, Hooks extends HookMap = Untyped> = MethodMap<
  T,
  Hooks,
  'filter',
  FilterName<Hooks> | 'all',
  Documented<FilterName<Hooks>, Hooks['filters'], Hooks['asyncFilters']>
>;

/** What `getShortcodes()` returns: for each tag, a public method of `T` that renders it. */
export type ShortcodeMap<T = Untyped> = {
  [tag: string]: [T] extends [infer U] ? MethodOf<U, ShortcodeMethod, Untyped, number> : never;
};

type ShortcodeMethod = (
  ...args: [...Parameters<ShortcodeCallback>, Untyped]
) => Text | PromiseLike<Text>;
type Text = ReturnType<ShortcodeCallback>;

/** Since `Names` are keys of `Source`, an editor shows their doc comments, as with `Pick`. */
type MethodMap<T, Hooks, Kind, Names extends keyof Source, Source> = {
  -readonly [Name in Names]?: MapValue<
    T,
    Kind extends 'action'
      ? ActionSignature<Hooks, Name, number>
      : FilterSignature<Hooks, Name, number>,
    IfUnmapped<Hooks, Untyped, Name>
  >;
};

/** Has these names and `all` as keys, with the doc comments that the sections give them. */
type Documented<Names extends string, Section, OtherSection = {}> = Record<Names | 'all', unknown> &
  NonNullable<Section> &
  NonNullable<OtherSection>;

// - The detour through `infer` hides `T`'s variance. Without it a subclass could not override a
//   typed map.
// - `NoInfer` keeps tsc from reporting only the wrong part of a tuple, object or list, in an error
//   that would not print the explanation.
// - The explanation is a property, because tsc then works it out only when it has to print it.
type MapValue<T, Signature, Name> = [T] extends [infer U]
  ? NoInfer<FittingMethod<{ why: Explanation<U, Signature, Name> }, Signature, U, Name>>
  : never;

/** The first argument is there only to be read: tsc prints an alias's arguments in its errors. */
type FittingMethod<_Explanation, Signature, T, Name> =
  | MethodOf<T, Signature, Name, 1>
  | Entry<T, Signature, Name>
  | readonly Entry<T, Signature, Name>[];

type Entry<T, Signature, Name> =
  | readonly [method: MethodOf<T, Signature, Name, 1>, priority?: number]
  | ({ method: MethodOf<T, Signature, Name, 1>; acceptedArgs?: undefined } & EntryOptions)
  | CountedEntry<MethodOf<T, Signature, Name, number>, ManyArgs>
  | { [Count in Digit]: CountedEntry<MethodOf<T, Signature, Name, Count>, Count> }[Digit];

type CountedEntry<Method, Count> =
  | readonly [method: Method, priority: number | undefined, acceptedArgs: Count]
  | ({ method: Method; acceptedArgs: Count } & EntryOptions);

type EntryOptions = Omit<CallbackOptions, 'acceptedArgs' | 'signal'>;

type MethodOf<T, Signature, Name, Count> = 0 extends 1 & T
  ? string
  : KeysOfType<T, Accepting<Count, Signature, Name>> | NoMethod;

/**
 * A literal that no program can write. Where no method fits and no literal is expected, tsc would
 * print the name that was given as `string`. It is always there, so that a parent's map can be
 * spread into that of a subclass with more methods.
 */
type NoMethod = '' & { readonly isNoMethod: true };

type Digit = FewArgs[number];
type ManyArgs = ToNumber<`${Exclude<Digit, 0>}${Digit}`> | Unbounded;
type ToNumber<Text> = Text extends `${infer Value extends number}` ? Value : never;

/** An enum accepts a `number`, which is the type of `Infinity`, but no literal that it lacks. */
declare enum Unbounded {
  Hundred = 100,
}
