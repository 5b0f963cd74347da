import { expect } from 'chai';
import fc from 'fast-check';
import { PluginAPI, Plugins } from '../../../src/index.ts';
import { isFixed, isPossible, isValid, mustPrecede, type Entry } from './model.ts';

const PLUGINS = ['seo', 'tax'];
/** By label. One id is also a plugin's name, and a callback may list its own names. */
const IDS = ['a', 'b', 'c', 'd', 'e', 'f', 'tax'];
const OWNERS = ['seo', 'seo', 'tax', 'tax', undefined, undefined, undefined];

const targets = fc.oneof(
  { weight: 3, arbitrary: fc.constant([]) },
  { weight: 2, arbitrary: fc.array(fc.constantFrom(...IDS, 'seo', 'missing'), { maxLength: 2 }) },
);
const step = fc.record({
  type: fc.constantFrom('add', 'add', 'add', 'add', 'remove'),
  label: fc.nat(IDS.length - 1),
  priority: fc.constantFrom(5, 10, 10, 20),
  hasId: fc.constantFrom(true, true, true, false),
  before: targets,
  after: targets,
});
type Step = typeof step extends fc.Arbitrary<infer Value> ? Value : never;
const programs = fc.sample(fc.array(step, { minLength: 10, maxLength: 30 }), {
  seed: 2026,
  numRuns: 100,
});

/** One filter, to which the host and two plugins add callbacks that append their labels. */
class Subject {
  readonly api = new PluginAPI();
  /** In the order added. */
  entries: Entry[] = [];
  readonly #apiOfPlugin = new Map<string | undefined, PluginAPI>([[undefined, this.api]]);
  readonly #callbacks = IDS.map((_, label) => (labels: number[]) => [...labels, label]);

  static async create() {
    const subject = new Subject();
    const plugins = new Plugins(subject.api);
    for (const name of PLUGINS) {
      plugins.register({ name, setup: ({ api }) => void subject.#apiOfPlugin.set(name, api) });
      await plugins.activate(name);
    }
    return subject;
  }

  get runOrder() {
    const labels: number[] = this.api.applyFilters('hook', []);
    return labels.map((label) => this.entries.find((entry) => entry.label === label)!);
  }

  /** The entries as they would be with this one. A callback that is there keeps its place. */
  with(entry: Entry) {
    const index = this.entries.findIndex(({ label }) => label === entry.label);
    return index === -1 ? [...this.entries, entry] : this.entries.with(index, entry);
  }

  add(entry: Entry) {
    const { label, plugin, ...options } = entry;
    this.#apiOfPlugin.get(plugin)!.addFilter('hook', this.#callbacks[label]!, options);
    this.entries = this.with(entry);
  }

  remove({ label, plugin, priority }: Entry) {
    this.#apiOfPlugin.get(plugin)!.removeFilter('hook', this.#callbacks[label]!, priority);
    this.entries = this.entries.filter((entry) => entry.label !== label);
  }

  /** A callback that is there is added again, or removed, at the priority that it has. */
  entryFor({ label, priority, hasId, before, after }: Step): Entry {
    priority = this.entries.find((entry) => entry.label === label)?.priority ?? priority;
    const id = hasId ? IDS[label] : undefined;
    return { label, priority, id, plugin: OWNERS[label], before, after };
  }
}

/** A plugin's callbacks count as added when it was registered, which here is before all else. */
function inWordPressOrder(entries: readonly Entry[]) {
  const rankOf = ({ plugin }: Entry) => (plugin ? PLUGINS.indexOf(plugin) : PLUGINS.length);
  return entries.toSorted((a, b) => a.priority - b.priority || rankOf(a) - rankOf(b));
}

type Check = (subject: Subject, wordPressOrder: Entry[], impossibleAdd?: Entry) => unknown;

/** Takes random steps, and checks the hook after each. An impossible add is left to the check. */
async function afterEachStep(check: Check) {
  for (const program of programs) {
    const subject = await Subject.create();
    for (const each of program) {
      const entry = subject.entryFor(each);
      let impossibleAdd: Entry | undefined;
      if (each.type === 'remove') subject.remove(entry);
      else if (isPossible(inWordPressOrder(subject.with(entry)))) subject.add(entry);
      else impossibleAdd = entry;
      await check(subject, inWordPressOrder(subject.entries), impossibleAdd);
    }
  }
}

describe('before and after, with random adds and removals', () => {
  it('throw exactly when no order is possible, and then change nothing', () =>
    afterEachStep((subject, _, impossibleAdd) => {
      if (!impossibleAdd) return;
      const callbacks = subject.api.getCallbacks('hook');
      expect(() => subject.add(impossibleAdd)).to.throw(
        TypeError,
        /no order satisfies(?!.*undefined)/,
      );
      expect(subject.api.getCallbacks('hook')).to.deep.equal(callbacks);
    }));

  it('call every callback once', () =>
    afterEachStep(({ runOrder, entries }) => expect(runOrder).to.have.members(entries)));

  it("keep every constraint, and WordPress's order among the others", () =>
    afterEachStep(({ runOrder }, wordPressOrder) =>
      expect(isValid(runOrder, wordPressOrder)).to.equal(true),
    ));

  it('move nothing if every constraint holds already', () =>
    afterEachStep(({ runOrder }, wordPressOrder) => {
      if (isValid(wordPressOrder, wordPressOrder)) expect(runOrder).to.deep.equal(wordPressOrder);
    }));

  it('move a callback past a fixed one only as far as a target', () =>
    afterEachStep(({ runOrder }, wordPressOrder) => {
      const fixedBefore = (entry: Entry, order: Entry[]) =>
        order.slice(0, order.indexOf(entry)).filter(isFixed).length;
      for (const [index, entry] of runOrder.entries()) {
        const distance = fixedBefore(entry, runOrder) - fixedBefore(entry, wordPressOrder);
        if (distance === 0) continue;
        const behind =
          distance > 0 ? runOrder.slice(0, index).reverse() : runOrder.slice(index + 1);
        const isTarget = (other: Entry) =>
          distance > 0 ? mustPrecede(other, entry) : mustPrecede(entry, other);
        expect(behind.find((other) => isTarget(other) || isFixed(other))).to.satisfy(isTarget);
      }
    }));

  it('give the same order, whatever came and went before', () =>
    afterEachStep(async ({ runOrder }, wordPressOrder) => {
      if (isValid(wordPressOrder, wordPressOrder)) return;
      const fresh = await Subject.create();
      const latestPriorityFirst = wordPressOrder.toSorted((a, b) => b.priority - a.priority);
      for (const entry of latestPriorityFirst) fresh.add(entry);
      expect(fresh.runOrder).to.deep.equal(runOrder);
    }));
});
