import { isSameCallback, methodOf, targetOf, type Callback } from '../core/callback.ts';
import type { Transaction } from '../core/transaction.ts';
import { compareClaimants, type Claim, type Claimant, type Removal } from '../ownership/claim.ts';
import type { ShortcodeClaims, ShortcodeTable } from '../ownership/shortcode-claims.ts';

/** One of the callbacks that a tag has had. Each lies on the one that it displaced. */
interface Layer {
  /** Absent where the tag had none. */
  readonly callback: Callback | undefined;
  /** Absent for what other code had set. Such a layer is kept only while a claim lies on it. */
  readonly claimant: Claimant | undefined;
  below?: Layer | undefined;
  above?: Layer | undefined;
  isLinked?: boolean;
}

/** The claims on the tags of one `Shortcodes`. A tag has one callback, so a claim displaces it. */
export class TagClaims implements ShortcodeClaims {
  readonly #topLayers = new Map<string, Layer>();
  readonly #shortcodes: ShortcodeTable;
  readonly #callbacks: ReadonlyMap<string, Callback>;

  /** Changes go through the public methods of `shortcodes`, where users' spies see them. */
  constructor(shortcodes: ShortcodeTable, callbacks: ReadonlyMap<string, Callback>) {
    this.#shortcodes = shortcodes;
    this.#callbacks = callbacks;
  }

  claim(
    transaction: Transaction,
    claimant: Claimant,
    tag: string,
    callback: Callback,
  ): Claim | undefined {
    const current = this.#callbacks.get(tag);
    const top = this.#topLayers.get(tag);
    if (!top || !isLayerOf(current, top)) {
      this.#link(transaction, tag, { callback: current, claimant: undefined, below: top });
    } else if (compareClaimants(top.claimant!, claimant) === 0 && isLayerOf(callback, top)) {
      return undefined;
    }

    const layer: Layer = { callback, claimant, below: this.#topLayers.get(tag) };
    // Of two plugins, the one registered later wins, in whichever order they are switched on.
    while (rankOf(layer.below) > (rankOf(layer) || Infinity)) {
      layer.above = layer.below;
      layer.below = layer.below!.below;
    }
    this.#link(transaction, tag, layer);
    claimant.claimBegan();
    if (!layer.above) this.#show(transaction, tag, current, callback);

    return {
      method: methodOf(callback),
      release: (removal) => {
        if (!layer.isLinked) return false;
        this.#release(transaction, tag, layer, removal);
        return true;
      },
    };
  }

  #release(transaction: Transaction, tag: string, layer: Layer, removal: Removal): void {
    const current = this.#callbacks.get(tag);
    const { above, below } = layer;
    this.#unlink(transaction, tag, layer);
    const isBelowUnclaimed = !below!.claimant;
    if (isBelowUnclaimed && !above?.claimant) this.#unlink(transaction, tag, below!);
    layer.claimant!.claimEnded();

    if (above || !isLayerOf(current, layer)) return;
    const wasAddedByHand = isBelowUnclaimed && isLayerOf(below!.callback, layer);
    const next = wasAddedByHand && removal === 'remove-whoever-added' ? undefined : below!.callback;
    this.#show(transaction, tag, current, next);
  }

  #show(transaction: Transaction, tag: string, from?: Callback, to?: Callback): void {
    const change = (old?: Callback, next?: Callback): void => {
      if (next) this.#shortcodes.addShortcode(tag, next as never);
      else this.#shortcodes.removeShortcode(tag, old);
    };
    change(from, to);
    transaction.onRollback(() => change(to, from));
  }

  /** Puts a layer between the two that it names. */
  #link(transaction: Transaction, tag: string, layer: Layer): void {
    layer.isLinked = true;
    this.#join(tag, layer.below, layer);
    this.#join(tag, layer, layer.above);
    transaction.onRollback(() => this.#unlink(transaction, tag, layer));
  }

  #unlink(transaction: Transaction, tag: string, layer: Layer): void {
    const { above, below } = layer;
    Object.assign(layer, { isLinked: false, above: undefined, below: undefined });
    this.#join(tag, below, above);
    transaction.onRollback(() =>
      this.#link(transaction, tag, Object.assign(layer, { above, below })),
    );
  }

  #join(tag: string, below: Layer | undefined, above: Layer | undefined): void {
    if (below) below.above = above;
    if (above) above.below = below;
    else if (below) this.#topLayers.set(tag, below);
    else this.#topLayers.delete(tag);
  }
}

/** 0 for a layer that is not a plugin's. */
function rankOf(layer: Layer | undefined): number {
  return layer?.claimant?.group?.plugin?.rank ?? 0;
}

/** An instance that was built lazily may have set its method in place of its stand-in's. */
function isLayerOf(callback: Callback | undefined, { callback: own, claimant }: Layer): boolean {
  if (!callback || !own) return false;
  const receiver = claimant?.receiverOf(targetOf(own));
  return (
    isSameCallback(callback, own) ||
    (!!receiver && isSameCallback(callback, [receiver, methodOf(own)!]))
  );
}
