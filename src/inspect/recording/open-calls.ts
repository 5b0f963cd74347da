import { fullName } from '../wording.ts';
import { BoundedMap } from './bounded-map.ts';
import type { Backlog, OpenCall } from './records.ts';

/**
 * The calls that are not over. It keeps the newest, and each callback's oldest, which may hold what
 * the rest are waiting for. The calls in between are only counted.
 */
export class OpenCalls {
  readonly #limit: number;
  readonly #onForget: (open: OpenCall) => void;
  /** Both by call id. */
  readonly #newest: BoundedMap<number, OpenCall>;
  readonly #oldest = new Map<number, OpenCall>();
  readonly #backlogs = new Map<string, Backlog>();

  constructor(limit: number, onForget: (open: OpenCall) => void) {
    this.#limit = limit;
    this.#onForget = onForget;
    this.#newest = new BoundedMap(limit, (open) => this.#addToBacklog(open));
  }

  get(callId: number): OpenCall | undefined {
    return this.#newest.get(callId) ?? this.#oldest.get(callId);
  }

  add(open: OpenCall): void {
    this.#newest.set(open.id, open);
  }

  delete({ id, backlog }: OpenCall): void {
    if (!backlog) return this.#newest.delete(id);
    if (!this.#oldest.delete(id)) backlog.forgotten--;
    if (--backlog.size === 0) this.#backlogs.delete(backlog.key);
  }

  /** Those that are kept, oldest first. */
  kept(): OpenCall[] {
    return [...this.#oldest.values(), ...this.#newest.values()];
  }

  /** The backlogs in which some calls are only counted. */
  forgotten(): Backlog[] {
    return [...this.#backlogs.values()].filter(({ forgotten }) => forgotten > 0);
  }

  /** At least one call for each callback that is at work. */
  representatives(): OpenCall[] {
    return [...this.kept(), ...this.forgotten().map(({ newest }) => newest)];
  }

  #addToBacklog(open: OpenCall): void {
    const key = keyOf(open);
    const backlog = this.#backlogs.get(key);
    if (backlog) {
      backlog.size++;
      backlog.forgotten++;
      backlog.newest = open;
      open.backlog = backlog;
      this.#onForget(open);
    } else if (this.#backlogs.size < this.#limit) {
      open.backlog = { key, size: 1, forgotten: 0, newest: open };
      this.#backlogs.set(key, open.backlog);
      this.#oldest.set(open.id, open);
    } else {
      this.#onForget(open);
    }
  }
}

/** Closures that one line of code makes again and again count as one callback. */
function keyOf({ run, call }: OpenCall): string {
  return `${fullName(call.callback)}\0${run.hook}`;
}
