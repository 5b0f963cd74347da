import type { Accepting, FewArgs } from './method-types.ts';

/** The verdict on a method that needs no `acceptedArgs` in a map, since 1 is the default. */
export type Fits = 'fits with acceptedArgs: 1';

/** How a method fits a hook, or why it does not, as the words that follow its name in an error. */
export type Verdict<Method, Signature, Name, Counts = [...FewArgs, number]> = Counts extends [
  infer Count extends number,
  ...infer OtherCounts,
]
  ? [Method] extends [Accepting<Count, Signature, Name>]
    ? FitsWith<Count>
    : Verdict<Method, Signature, Name, OtherCounts>
  : Mismatch<Method, Signature>;

type FitsWith<Count extends number> = Count extends 1
  ? Fits
  : `needs acceptedArgs: ${number extends Count ? 'Infinity' : Count}`;

/** Why no `acceptedArgs` makes the method fit. */
type Mismatch<Method, Signature> = Signature extends (...args: infer Args) => infer Result
  ? [Method] extends [(...args: never) => Result]
    ? ParameterMismatch<Method, Args>
    : ResultMismatch<Method, Result>
  : never;

/** A `never` suits any parameter, so only those that the hook has an argument for are compared. */
type ParameterMismatch<Method, Args extends unknown[]> = [Method] extends [
  (...args: [...Args, ...never[]]) => unknown,
]
  ? 'has more parameters than the hook has arguments'
  : 'has a wrong parameter type';

type ResultMismatch<Method, Result> = [Method] extends [(...args: never) => PromiseLike<unknown>]
  ? [Extract<Result, PromiseLike<unknown>>] extends [never]
    ? 'is async on a synchronous filter'
    : 'has the wrong return type'
  : 'has the wrong return type';
