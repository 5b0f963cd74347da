// The rules of ownership, stated as plainly as possible: lists of names, searched from the start.
// An operation that fails is undone by going back to a copy of the whole state.
export interface Options {
  acceptedArgs: number;
  id?: string | undefined;
  once?: boolean | undefined;
  /** The number of a signal. Signals abort in the order of their numbers. */
  signal?: number | undefined;
}

/** A callback on a hook, or on a shortcode's tag. */
export interface Hooked {
  hook: string;
  target: string;
  method: string;
  priority: number;
  options: Options;
}

/** A subscriber's declarations. Those of a class that is built lazily have the target `lazy`. */
export interface Subscriber {
  name: string;
  className: string;
  declarations: Hooked[];
}

/** Who makes a claim. `call` is the call that made it, which its undo function or signal ends. */
interface Claimant {
  call: number;
  group?: number | 'facades';
  manager?: number;
  subscriber?: Subscriber;
  signal?: number | undefined;
}

/** `since` is when its subscriber was added to the manager. */
type Claim = Claimant & { hooked: Hooked; since?: number };
/** `byHand` has the options with which other code had added it before any claim. */
type Row = Hooked & { place: number; byHand?: Options | undefined };
type Entry = Claimant & { hooked?: Hooked };

export const TAG = 'note';
const GROUPS = [undefined, 0, 1, 'facades'];

const nameOf = ({ target, method }: Hooked) => `${target}.${method}`;
const isSame = (a: Hooked, b: Hooked) =>
  a.hook === b.hook && nameOf(a) === nameOf(b) && a.priority === b.priority;
const areSame = (a: Options, b: Options) =>
  a.acceptedArgs === b.acceptedArgs &&
  a.id === b.id &&
  !a.once === !b.once &&
  a.signal === b.signal;
const isSameClaimant = (a: Claimant, b: Claimant) =>
  a.group === b.group && a.manager === b.manager && a.subscriber?.name === b.subscriber?.name;
/** A class that is added again gets a new instance. */
const isSameMethod = (a: Row, b: Row) => nameOf(a) === nameOf(b) && !a.target.startsWith('lazy');
/** How an old callback finds its partner among the new ones, the surest way first. */
const LIKENESSES: ((a: Row, b: Row) => boolean)[] = [
  (a, b) => isSameMethod(a, b) && a.priority === b.priority,
  isSameMethod,
  (a, b) => !!a.options.id && a.options.id === b.options.id,
  (a, b) => a.method === b.method && a.priority === b.priority,
  (a, b) => a.method === b.method,
  (a, b) => !a.options.once === !b.options.once,
  () => true,
];
const inRunOrder = (a: Row, b: Row) => a.priority - b.priority || a.place - b.place;
/** Subscribers in the order added, and then the others. For one subscriber, its groups in order. */
const inClaimOrder = (a: Claim, b: Claim) =>
  (a.since ?? Infinity) - (b.since ?? Infinity) ||
  GROUPS.indexOf(a.group) - GROUPS.indexOf(b.group);

export class OwnershipModel {
  #state = {
    rows: [] as Row[],
    claims: [] as Claim[],
    /** What the tag has been set to, by a claim or by hand. The last one counts. */
    layers: [] as { name: string | undefined; call?: number }[],
    entries: [] as Entry[],
    isOn: [true, false],
  };
  #serial = 0;
  liveSignal = 1;

  /** Returns whether the work succeeded. */
  attempt(work: () => unknown) {
    const before = structuredClone(this.#state);
    try {
      work();
      return true;
    } catch {
      this.#state = before;
      return false;
    }
  }

  rowsOn(hook: string) {
    return this.#state.rows.filter((row) => row.hook === hook).sort(inRunOrder);
  }

  claimsOn(hooked: Hooked) {
    return this.#state.claims.filter((claim) => isSame(claim.hooked, hooked));
  }

  hasSubscriber(manager: number, subscriber: Subscriber) {
    return this.#state.claims.some(this.#isClaimOf(manager, subscriber));
  }

  isOn(registry: number) {
    return this.#state.isOn[registry];
  }

  get shortcode() {
    return this.#state.layers.at(-1)?.name;
  }

  addByHand(hooked: Hooked) {
    const row = this.#put(hooked);
    this.#letGoOf(row);
    if (row.byHand || this.claimsOn(row).length === 0) row.byHand = hooked.options;
  }

  removeByHand(hooked: Hooked) {
    if (!this.#rowOf(hooked)) return;
    this.#state.rows = this.#state.rows.filter((row) => !isSame(row, hooked));
    this.#letGoOf(hooked);
  }

  setShortcodeByHand(name: string | undefined) {
    const { layers } = this.#state;
    while (layers.length > 0 && layers.at(-1)!.call === undefined) layers.pop();
    if (this.shortcode !== name) layers.push({ name });
  }

  fire(hook: string) {
    const rows = this.rowsOn(hook);
    for (const row of rows) if (row.options.once) this.removeByHand(row);
    return rows;
  }

  addSubscriber(claimant: Claimant & { subscriber: Subscriber }) {
    const { manager, subscriber } = claimant;
    const standIn = `lazy ${subscriber.name} ${manager}`;
    const since =
      this.#state.claims.find(
        (claim) => claim.manager === manager && claim.subscriber?.name === subscriber.name,
      )?.since ?? ++this.#serial;
    for (const declared of subscriber.declarations) {
      const hooked = declared.target === 'lazy' ? { ...declared, target: standIn } : declared;
      if (hooked.hook === TAG) this.#claimShortcode({ ...claimant, hooked, since });
      else this.#claim({ ...claimant, hooked, since });
    }
  }

  /** The subscriber's callbacks go whoever added them, unless a different subscriber claims them. */
  removeSubscriber(manager: number, subscriber: Subscriber, only?: string) {
    const claims = this.#state.claims.filter(this.#isClaimOf(manager, subscriber));
    // A class goes before its instances.
    const own = claims.filter((claim) => claim.subscriber!.name === subscriber.name);
    for (const claim of new Set([...own, ...claims])) {
      if (only && claim.hooked.method !== only) continue;
      const { hooked } = claim;
      const wasShown = this.#state.layers.at(-1)?.call === claim.call;
      this.#release(claim);
      if (hooked.hook === TAG) {
        const top = this.#state.layers.at(-1);
        if (wasShown && top?.name === nameOf(hooked) && top.call === undefined)
          top.name = undefined;
      }
      const others = this.claimsOn(hooked).map((other) => other.subscriber?.name);
      if (others.every((name) => !name || name === claim.subscriber!.name))
        this.removeByHand(hooked);
    }
  }

  replaceSubscriber(old: Subscriber, claimant: Claimant & { subscriber: Subscriber }) {
    if (!this.hasSubscriber(claimant.manager!, old)) throw new Error('It is not added.');
    const before = [...this.#state.rows];
    this.removeSubscriber(claimant.manager!, old);
    const gone = before.filter((row) => !this.#state.rows.includes(row));
    this.addSubscriber(claimant);

    for (const hook of new Set(gone.map((row) => row.hook))) {
      const olds = gone.filter((row) => row.hook === hook).sort(inRunOrder);
      const news = this.rowsOn(hook).filter((row) => !before.includes(row));
      const partners = new Map<Row, Row>();
      for (const isAlike of LIKENESSES) {
        for (const old of olds.filter((row) => ![...partners.values()].includes(row))) {
          const next = news.find((row) => !partners.has(row) && isAlike(old, row));
          if (next) partners.set(next, old);
        }
      }
      // A callback that is its own partner keeps its place. The others fill the rest in order.
      const stayers = news.filter((row) => partners.get(row)?.priority === row.priority);
      const others = stayers.filter((row) => !isSameMethod(row, partners.get(row)!));
      const places = others.map((row) => partners.get(row)!).sort(inRunOrder);
      for (const row of stayers)
        row.place = (places[others.indexOf(row)] ?? partners.get(row)!).place;
    }
  }

  undo(call: number) {
    for (const claim of this.#state.claims) if (claim.call === call) this.#release(claim);
  }

  abort() {
    const signal = this.liveSignal++;
    for (const row of this.#state.rows) if (row.options.signal === signal) this.removeByHand(row);
    for (const claim of this.#state.claims) if (claim.signal === signal) this.#release(claim);
    this.#forget((entry) => entry.signal === signal);
  }

  addToRegistry(given: Entry & { group: number }) {
    const { hooked, group } = given;
    const callbacks = this.#state.entries.filter((each) => each.group === group && each.hooked);
    const earlier = hooked && callbacks.find((each) => isSame(each.hooked!, hooked));
    const id = hooked?.options.id;
    if (id && callbacks.some((each) => each !== earlier && each.hooked!.options.id === id))
      throw new Error('The id is taken in this registry.');

    const entry = earlier ? Object.assign(earlier, given, { call: earlier.call }) : given;
    if (!earlier) this.#state.entries.push(entry);
    const claim = this.#state.claims.find(({ call }) => call === entry.call);
    if (claim) this.#put(Object.assign(claim, entry).hooked);
    else if (this.isOn(group)) this.#attach(entry);
  }

  switchRegistry(registry: number, isOn: boolean) {
    this.#state.isOn[registry] = isOn;
    for (const entry of this.#state.entries.filter(({ group }) => group === registry)) {
      if (isOn) this.#attach(entry);
      else this.undo(entry.call);
    }
  }

  removeFromRegistry(registry: number, callback?: Hooked) {
    this.#forget(
      ({ group, hooked }) =>
        group === registry && (!callback || (!!hooked && isSame(hooked, callback))),
    );
  }

  #forget(isForgotten: (entry: Entry) => boolean) {
    for (const entry of this.#state.entries.filter(isForgotten)) this.undo(entry.call);
    this.#state.entries = this.#state.entries.filter((entry) => !isForgotten(entry));
  }

  #attach({ hooked, subscriber, ...claimant }: Entry) {
    if (subscriber) this.addSubscriber({ ...claimant, subscriber });
    else if (!this.#rowOf(hooked!)) this.#claim({ ...claimant, hooked: hooked! });
  }

  /** A claimant that has a claim already claims only what is missing. */
  #claim(claim: Claim) {
    const earlier = this.claimsOn(claim.hooked).find((each) => isSameClaimant(each, claim));
    if (!earlier || !this.#rowOf(claim.hooked))
      this.#state.claims = [...this.#state.claims.filter((each) => each !== earlier), claim];
    else earlier.hooked = claim.hooked;
    this.#put(claim.hooked);
  }

  #claimShortcode(claim: Claim) {
    const top = this.#state.layers.at(-1);
    const holder = this.claimsOn(claim.hooked).find(({ call }) => call === top?.call);
    if (holder && isSameClaimant(holder, claim)) return;
    this.#state.claims.push(claim);
    this.#state.layers.push({ name: nameOf(claim.hooked), call: claim.call });
  }

  #release(claim: Claim) {
    const state = this.#state;
    state.claims = state.claims.filter((each) => each !== claim);
    if (claim.hooked.hook === TAG) {
      state.layers = state.layers.filter(({ call }) => call !== claim.call);
      // What was set by hand belongs to the claim that is now below it, if that has the same method.
      this.setShortcodeByHand(this.shortcode);
    }

    const row = this.#rowOf(claim.hooked);
    if (!row) return;
    const last = this.claimsOn(row).sort(inClaimOrder).at(-1)?.hooked;
    if (last) {
      if (areSame(row.options, claim.hooked.options)) this.#restore(row, last.options);
      return;
    }
    const { byHand } = row;
    if (!byHand || (byHand.signal ?? Infinity) < this.liveSignal) this.removeByHand(row);
    else this.#restore(row, byHand);
  }

  #restore(row: Row, options: Options) {
    const isIdTaken = this.#isIdTaken({ ...row, options });
    row.options = isIdTaken ? { ...row.options, once: options.once } : options;
  }

  /** A registry's or a facade's single callback is no longer theirs once other code has touched it. */
  #letGoOf(hooked: Hooked) {
    const state = this.#state;
    for (const claim of this.claimsOn(hooked)) {
      if (claim.subscriber && claim.group !== 'facades') continue;
      state.claims = state.claims.filter((each) => each !== claim);
      if (claim.hooked.options.once)
        state.entries = state.entries.filter(({ call }) => call !== claim.call);
    }
  }

  /** A callback that is there already keeps its place, and takes the new options. */
  #put(hooked: Hooked) {
    if (this.#isIdTaken(hooked)) throw new Error('The id is taken.');
    if (!this.#rowOf(hooked)) this.#state.rows.push({ ...hooked, place: ++this.#serial });
    return Object.assign(this.#rowOf(hooked)!, { options: hooked.options });
  }

  #isIdTaken(hooked: Hooked) {
    const { id } = hooked.options;
    return this.rowsOn(hooked.hook).some(
      (row) => id && row.options.id === id && !isSame(row, hooked),
    );
  }

  #rowOf(hooked: Hooked) {
    return this.#state.rows.find((row) => isSame(row, hooked));
  }

  /** A class also stands for its instances. */
  #isClaimOf(manager: number, { name }: Subscriber) {
    return (claim: Claim) =>
      claim.manager === manager &&
      [claim.subscriber?.name, claim.subscriber?.className].includes(name);
  }
}
