import type { Owner, Registration } from '../core/registration.ts';
import type { Hooked } from './hook-engine.ts';

/** An owner, as the ledger sees it. */
export interface Claimant extends Owner {
  /** Its callback is on the hook: by its own add, or hooked again by other code. */
  onHooked?(claim: Claim): void;
  /** Other code, or `once`, has taken its callback off the hook. */
  onUnhooked?(): void;
  /** Whether the callback is still its own, should other code hook it again. Default: no. */
  wantsItBack?(): boolean;
}

/** One owner's wish for one callback. Hooked again by other code, it takes the new options. */
export interface Claim extends Hooked {
  readonly owner: Claimant;
  options: Hooked['options'];
  /** Absent while the callback is unhooked, and on a custom engine. */
  registration: Registration | undefined;
  /** The moment at which it came into force, or 0 before that. */
  madeAt: number;
}

export function createClaim(owner: Claimant, { kind, hook, callback, options }: Hooked): Claim {
  return { owner, kind, hook, callback, options, registration: undefined, madeAt: 0 };
}

export type Undo = () => void;

export function nothingToUndo(): void {}

/** Knows who wants each callback on its hook. All managers and registries of an API share one. */
export interface Ledger {
  /** Adds the callback, or shares it. Throws before any change. */
  claim(claim: Claim): void;
  /**
   * Removes the callback, unless another owner wants it or it was there before. With `isByName`,
   * it goes unless a different subscriber wants it. Returns whether the claim was in force.
   */
  release(claim: Claim, isByName?: boolean): boolean;
  /** The claims that are in force on this callback. */
  claimsOn(hooked: Hooked): readonly Claim[];
  /** Has the callbacks of a stand-in be found by the object that it has made, too. */
  noteBuilt(real: object, standIn: object): void;
  /** Has `onChange` listeners be told of the work when it is over, and not at all if it throws. */
  batch<Result>(work: () => Result): Result;
  /**
   * Does an upgrade as one batch. The work adds the new callbacks, which may reuse the ids of the
   * outgoing owners, and then removes the old ones. Runs in progress go on with the old alone.
   */
  upgrade<Result>(isOutgoing: (owner: Owner) => boolean, work: () => Result): Result;
  /** Whether the upgrade in progress, if any, will end this owner. */
  isOutgoing(owner: Owner): boolean;
}

/** Does the work as one batch. If it throws, `undo` takes back what it had done. */
export function allOrNone(ledger: Ledger, work: () => void, undo: Undo): void {
  ledger.batch(() => {
    try {
      work();
    } catch (error) {
      undo();
      throw error;
    }
  });
}
