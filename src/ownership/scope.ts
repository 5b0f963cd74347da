import type { Callback } from '../core/callback.ts';
import { onAbort } from '../core/on-abort.ts';
import type { Claim, Claimant, Group, Removal } from './claim.ts';
import type { Hooked, HookEngine } from './hook-engine.ts';
import type { Ledger } from './ledger.ts';
import { shortcodeClaimsOf, type ShortcodeTable } from './shortcode-claims.ts';

/** The subscriber that a scope makes its claims for. */
export interface ScopeSubscriber {
  /** What was passed to `addSubscriber`. */
  readonly subscriber: object;
  readonly id: number;
  receiverOf(standIn: object): object | undefined;
}

export interface ScopeOptions {
  subscriber?: ScopeSubscriber | undefined;
  group?: Group | undefined;
  /** Releases the scope when it aborts. */
  signal?: AbortSignal | undefined;
  /** Called when other code, or `once`, has removed one of its callbacks or added it anew. */
  onChangedByOthers?: ((scope: Scope) => void) | undefined;
  /** Called when it ends, by a release or with its last claim. A rollback does not call it. */
  onEnd?: ((scope: Scope) => void) | undefined;
}

interface Handle {
  scope: Scope | undefined;
}

/** A set of claims that is added all or nothing, and released together. */
export class Scope implements Claimant {
  readonly engine: HookEngine;
  readonly subscriber: object | undefined;
  readonly subscriberId: number | undefined;
  readonly group: Group | undefined;
  /** From `add` until it is released, or has lost its last claim. */
  isLive = false;
  /** How many of its claims are in force. */
  size = 0;
  readonly #ledger: Ledger;
  readonly #options: ScopeOptions;
  #claims: Claim[] = [];
  #postponed: (() => void)[] | undefined;
  #handle: Handle | undefined;
  #releaseSignal: (() => void) | undefined;

  constructor(engine: HookEngine, ledger: Ledger, options: ScopeOptions) {
    this.engine = engine;
    this.#ledger = ledger;
    this.#options = options;
    this.subscriber = options.subscriber?.subscriber;
    this.subscriberId = options.subscriber?.id;
    this.group = options.group;
  }

  /** Makes the claims that `work` asks for. If one fails, the engine is left as it was. */
  add(work: () => void): void {
    const { transaction } = this.#ledger;
    transaction.run(() => {
      const { isLive, size } = this;
      const claims = this.#claims;
      transaction.onRollback(() => this.#setState(isLive, size, claims));
      this.#setLive(true);
      this.#postponed = undefined;
      work();
      this.#runPostponed();
    });
  }

  /** Only within `add`. */
  claimCallback(hooked: Hooked): void {
    const claims = this.#ledger.claimsOf(hooked.kind);
    const claim = claims.claim(this, hooked);
    if (claim) this.#claims.push(claim);
  }

  /** Only within `add`. */
  claimShortcode(shortcodes: ShortcodeTable, tag: string, callback: Callback): void {
    const claim = shortcodeClaimsOf(shortcodes).claim(
      this.#ledger.transaction,
      this,
      tag,
      callback,
    );
    if (claim) this.#claims.push(claim);
  }

  /** Ends all of its claims, or those on these methods. Returns whether anything ended. */
  release(removal: Removal = 'remove-if-unused', methods?: ReadonlySet<string>): boolean {
    if (!this.isLive) return false;
    return this.#ledger.transaction.run(() => {
      const ended = this.#claims
        .filter((claim) => methods?.has(claim.method ?? '') ?? true)
        .filter((claim) => claim.release(removal));
      if (!methods) this.#end();
      return !methods || ended.length > 0;
    });
  }

  /** A function that releases the scope. Once that has ended, the function holds on to nothing. */
  createUndo(): () => void {
    this.#handle ??= { scope: this.isLive ? this : undefined };
    return undoOf(this.#handle);
  }

  /** Has calls go straight to the objects that have been built or loaded. */
  bypassStandIns(): void {
    for (const claim of this.#claims) claim.bypassStandIn?.();
  }

  receiverOf(standIn: object): object | undefined {
    return this.#options.subscriber?.receiverOf(standIn);
  }

  postpone(step: () => void): void {
    (this.#postponed ??= []).push(step);
  }

  claimBegan(): void {
    this.size++;
  }

  claimEnded(): void {
    this.size--;
    this.#ledger.transaction.onRollback(() => this.size++);
    if (this.size === 0) this.#end();
  }

  callbackChangedByOthers(): void {
    this.#options.onChangedByOthers?.(this);
  }

  #runPostponed(): void {
    for (const step of this.#postponed ?? []) step();
    this.#postponed = undefined;
  }

  #end(): void {
    if (!this.isLive) return;
    const claims = this.#claims;
    this.#setState(false, 0, []);
    // Each claim that a rollback brings back counts itself in again.
    this.#ledger.transaction.onRollback(() => this.#setState(true, 0, claims));
    this.#ledger.transaction.afterCommit(() => this.#handle && (this.#handle.scope = undefined));
    this.#options.onEnd?.(this);
  }

  #setState(isLive: boolean, size: number, claims: Claim[]): void {
    this.#setLive(isLive);
    this.size = size;
    this.#claims = claims;
  }

  #setLive(isLive: boolean): void {
    this.isLive = isLive;
    this.#releaseSignal?.();
    const signal = isLive ? this.#options.signal : undefined;
    this.#releaseSignal = signal && onAbort(signal, this.#ledger.transaction, () => this.release());
  }
}

/** Made outside the class, so that the closure sees the handle alone. */
function undoOf(handle: Handle): () => void {
  return () => void handle.scope?.release();
}
