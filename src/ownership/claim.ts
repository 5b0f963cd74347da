import { compare } from '../collections/sorted-list.ts';
import type { HookEngine } from './hook-engine.ts';

/** A registry, a plugin's activation or the facades. A manager's own adds are in no group. */
export interface Group {
  /** Above 0, and unique on its engine. */
  readonly id: number;
  readonly plugin?: PluginIdentity | undefined;
}

export interface PluginIdentity {
  readonly name: string;
  /** The engine's serial when the plugin was registered. Its callbacks are ordered by it. */
  readonly rank: number;
}

/** Who makes a claim: one subscriber of one manager, or none, in one group, or none. */
export interface Claimant {
  /** What its callbacks are added through. */
  readonly engine: HookEngine;
  /** What was passed to `addSubscriber` or `parse`. */
  readonly subscriber: object | undefined;
  readonly group: Group | undefined;
  /** Unique on the engine for as long as the subscriber is added. */
  readonly subscriberId: number | undefined;
  /** The object that a stand-in of this subscriber stands for, once that exists. */
  receiverOf(standIn: object): object | undefined;
  /** Takes a step that cannot be undone only after all the others have succeeded. */
  postpone(step: () => void): void;
  claimBegan(): void;
  claimEnded(): void;
  /** Other code, or `once`, has removed one of its callbacks or added it anew. */
  callbackChangedByOthers(): void;
}

/**
 * What becomes of a callback when a claim on it ends:
 *
 * - `'remove-if-unused'`: it is removed, unless it has other claims or was there before them.
 * - `'remove-whoever-added'`: it is removed, unless another subscriber has a claim on it.
 * - `'keep-callback'`: it is left as it is.
 */
export type Removal = 'remove-if-unused' | 'remove-whoever-added' | 'keep-callback';

/** A claimant's interest in one callback or shortcode, which keeps that attached. */
export interface Claim {
  /** The method's name, or nothing for a function. */
  readonly method: string | undefined;
  /** Returns whether the claim was in force. */
  release(removal: Removal): boolean;
  /** Has calls go straight to the object that the claim's stand-in stands for. */
  bypassStandIn?(): void;
}

/**
 * The host's claims come first, and then those of plugins in the order registered. Within each,
 * subscribers come in the order added, and before claims that have none.
 */
export function compareClaimants(a: Claimant, b: Claimant): number {
  return (
    compare(a.group?.plugin?.rank ?? 0, b.group?.plugin?.rank ?? 0) ||
    compare(a.subscriberId ?? Infinity, b.subscriberId ?? Infinity) ||
    compare(a.group?.id ?? 0, b.group?.id ?? 0)
  );
}
