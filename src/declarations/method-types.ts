import type { IfUnmapped, Take } from '../core/hook-types.ts';

/**
 * What a method with this `acceptedArgs` must be, given the hook's signature with all arguments.
 * The count is not checked on `all`, nor without a hook map, where the name is `Untyped`.
 */
export type Accepting<Count, Signature, Name> = IfUnmapped<
  Name,
  Signature,
  Name extends 'all'
    ? Signature
    : Signature extends (...args: infer Args) => infer Result
      ? (...args: Take<Args, Count>) => Result
      : never
>;

/** Each of these counts is checked on its own. From ten on, a count stands for all arguments. */
export type FewArgs = [1, 2, 3, 4, 5, 6, 7, 8, 9, 0];

/** The names of the members of `T` that have this type. */
export type KeysOfType<T, Value> = {
  [Key in keyof T & string]: T[Key] extends Value ? Key : never;
}[keyof T & string];
