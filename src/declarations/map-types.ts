import type {
  ActionName,
  ActionSignature,
  FilterName,
  FilterSignature,
  HookMap,
} from '../core/hook-types.ts';
import type { Untyped } from '../core/values.ts';

/** What `getActions()` returns: for each hook, the public methods of `T` that fit it. */
export type ActionMap<T = Untyped, Hooks extends HookMap = Untyped> = {
  readonly [Name in ActionName<Hooks> | 'all']?: Overridable<T, Hooks, 'action', Name>;
};

/** What `getFilters()` returns: for each hook, the public methods of `T` that fit it. */
export type FilterMap<T = Untyped, Hooks extends HookMap = Untyped> = {
  readonly [Name in FilterName<Hooks> | 'all']?: Overridable<T, Hooks, 'filter', Name>;
};

/** The detour hides `T`'s variance. Without it a subclass could not override a typed map. */
type Overridable<T, Hooks, Kind, Name> = [T] extends [infer U]
  ? MapValue<U, Hooks, Kind, Name>
  : never;

type MapValue<T, Hooks, Kind, Name> =
  | MethodFor<T, Hooks, Kind, Name, 1>
  | Entry<T, Hooks, Kind, Name>
  | readonly Entry<T, Hooks, Kind, Name>[];

type Entry<T, Hooks, Kind, Name> =
  | readonly [method: MethodFor<T, Hooks, Kind, Name, 1>, priority?: number]
  | ({ method: MethodFor<T, Hooks, Kind, Name, 1>; acceptedArgs?: undefined } & EntryOptions)
  | CountedEntry<MethodFor<T, Hooks, Kind, Name, number>, ManyArgs>
  | { [Count in FewArgs]: CountedEntry<MethodFor<T, Hooks, Kind, Name, Count>, Count> }[FewArgs];

type CountedEntry<Method, Count> =
  | readonly [method: Method, priority: number | undefined, acceptedArgs: Count]
  | ({ method: Method; acceptedArgs: Count } & EntryOptions);

type EntryOptions = { priority?: number; id?: string; once?: boolean };

type MethodFor<T, Hooks, Kind, Name, Count> = MethodOf<
  T,
  Kind extends 'action' ? ActionSignature<Hooks, Name, Count> : FilterSignature<Hooks, Name, Count>
>;

type MethodOf<T, Signature> = 0 extends 1 & T
  ? string
  : { [Key in keyof T & string]: T[Key] extends Signature ? Key : never }[keyof T & string];

/** Each of these counts is checked on its own. From ten on, a count stands for all arguments. */
type FewArgs = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type ManyArgs = ToNumber<`${Exclude<FewArgs, 0>}${FewArgs}`> | Unbounded;
type ToNumber<Text> = Text extends `${infer Value extends number}` ? Value : never;

/** An enum accepts a `number`, which is the type of `Infinity`, but no literal that it lacks. */
declare enum Unbounded {
  Hundred = 100,
}
