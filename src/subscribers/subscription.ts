import { buildUniqueId, type Callback } from '../core/callback.ts';
import { onAbort } from '../core/on-abort.ts';
import type { Declaration } from '../declarations/declaration.ts';
import { isChosen, keyOf, type DeclarationOptions } from '../declarations/get-declarations.ts';
import { Attachment } from './attachment.ts';

/** What a subscription needs of its manager. */
export interface Host {
  /** All of the manager's attachments, by declaration and callback. */
  readonly attachments: Map<string, Attachment>;
  engineOf(declaration: Declaration): object;
  callbackOf(declaration: Declaration): Callback;
  /** The subscription has given up its last attachment. */
  ended(): void;
}

/** A subscription's part in an attachment. An undo knows it by identity, so a stale one is harmless. */
interface Share {
  readonly key: string;
  readonly method: string;
}

/** What has been attached for one subscriber. */
export class Subscription {
  readonly #host: Host;
  readonly #shares = new Map<string, Share>();
  /** These let go of its signals. */
  readonly #releases = new Set<() => void>();

  constructor(host: Host) {
    this.#host = host;
  }

  /** Attaches all or nothing. Returns a function that removes what was not there before. */
  add(declarations: Declaration[], signal: AbortSignal | undefined): () => void {
    const added: Share[] = [];
    const undo = (): void => {
      if (release && this.#releases.delete(release)) release();
      this.#drop(added, true);
    };
    const release = signal && onAbort(signal, undo);
    if (release) this.#releases.add(release);

    try {
      for (const declaration of declarations) this.#attach(declaration, added);
    } catch (error) {
      undo();
      throw error;
    }
    return undo;
  }

  /** Returns whether anything went. */
  remove(only: DeclarationOptions['only']): boolean {
    const shares = [...this.#shares.values()].filter(({ method }) => isChosen(method, only));
    if (only !== undefined && !shares.length) return false;
    this.#drop(shares, false);
    return true;
  }

  #attach(declaration: Declaration, added: Share[]): void {
    const host = this.#host;
    const callback = host.callbackOf(declaration);
    const key = keyOf(declaration) + buildUniqueId(callback);
    const attachment =
      host.attachments.get(key) ??
      new Attachment(host.engineOf(declaration), declaration, callback);
    host.attachments.set(key, attachment);

    const isNew = !this.#shares.has(key);
    if (isNew) attachment.holders++;
    // It may have been ours and gone all the same, by `once` or through the engine.
    if (isNew || !attachment.isOn()) {
      const share = { key, method: declaration.method };
      this.#shares.set(key, share);
      added.push(share);
    }
    attachment.add(declaration);
  }

  #drop(shares: Share[], keepsForeign: boolean): void {
    const { attachments } = this.#host;
    for (const share of shares) {
      if (this.#shares.get(share.key) !== share) continue;
      this.#shares.delete(share.key);
      const attachment = attachments.get(share.key)!;
      if (--attachment.holders) continue;
      attachments.delete(share.key);
      if (!keepsForeign || !attachment.isForeign) attachment.remove();
    }
    if (this.#shares.size) return;
    this.#releases.forEach((release) => release());
    this.#host.ended();
  }
}
