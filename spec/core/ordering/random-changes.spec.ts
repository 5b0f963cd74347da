import { expect } from 'chai';
import fc from 'fast-check';
import {
  defineAction,
  defineHooks,
  EventManager,
  PluginAPI,
  type DeclarationInit,
} from '../../../src/index.ts';
import { HotAPI } from '../../support/hot-api.ts';

const SETTINGS = { seed: 2026, numRuns: 100 };
/** Each resident is on the hook throughout a run, in one version or another. Guests come and go. */
const RESIDENTS = ['a', 'b', 'c', 'd'];
const GUESTS = ['x', 'y', 'z'];

const target = fc.option(fc.constantFrom(...RESIDENTS, ...GUESTS), { nil: undefined, freq: 2 });
const options = fc.record({
  priority: fc.constantFrom(5, 10, 15, 20),
  before: target,
  after: target,
});
const guestChange = fc.record({ id: fc.constantFrom(...GUESTS), options });
const replacement = fc.record({ id: fc.constantFrom(...RESIDENTS), options });
type Change = typeof guestChange extends fc.Arbitrary<infer Value> ? Value : never;

function programOf(change: fc.Arbitrary<Change>) {
  return fc.record({
    residents: fc.tuple(...RESIDENTS.map((id) => fc.record({ id: fc.constant(id), options }))),
    guests: fc.array(guestChange, { maxLength: 3 }),
    /** What the first call does, what the second does, and so on. */
    bodies: fc.array(fc.array(change, { maxLength: 3 }), { minLength: 3, maxLength: 8 }),
  });
}
type Program = ReturnType<typeof programOf> extends fc.Arbitrary<infer Value> ? Value : never;

/** Returns the residents that are on the hook, and the list to which their calls will go. */
function prepare(api: PluginAPI, { residents, guests, bodies }: Program, isAsync: boolean) {
  const manager = new EventManager(api);
  const present = new Map<string, object>();
  const calls: string[] = [];
  const remainingBodies = [...bodies];

  function change({ id, options }: Change) {
    const old = present.get(id);
    if (old && GUESTS.includes(id)) {
      manager.removeSubscriber(old);
      present.delete(id);
      return;
    }
    const next = { run: () => run(id) };
    const declarations: DeclarationInit[] = [
      { kind: 'action', hook: 'hook', method: 'run', id, ...options },
    ];
    try {
      if (old) manager.replaceSubscriber(old, next, { declarations });
      else manager.addSubscriber(next, { declarations });
      present.set(id, next);
    } catch (error) {
      expect(String(error)).to.contain('no order satisfies');
    }
  }

  function run(id: string) {
    if (RESIDENTS.includes(id)) calls.push(id);
    // A resident whose add was refused stays away.
    const changes = (remainingBodies.shift() ?? []).filter(
      (each) => GUESTS.includes(each.id) || present.has(each.id),
    );
    const makeChanges = () => changes.forEach(change);
    return isAsync ? Promise.resolve().then(makeChanges) : makeChanges();
  }

  [...guests, ...residents].forEach(change);
  return { residents: RESIDENTS.filter((id) => present.has(id)), calls };
}

const parallel = defineHooks({ hook: defineAction({ parallel: true }) });
const RUNS: Record<string, { create(): PluginAPI; isAsync: boolean }> = {
  'a synchronous run': { create: () => new PluginAPI(), isAsync: false },
  'a hot run': { create: () => new HotAPI(), isAsync: false },
  'an async run': { create: () => new PluginAPI(), isAsync: true },
  'a parallel run': { create: () => new PluginAPI({ hooks: parallel }), isAsync: true },
};
const CHANGES = {
  'targets come and go': guestChange,
  'subscribers are replaced': replacement,
  'both happen': fc.oneof(guestChange, replacement),
};

for (const [title, { create, isAsync }] of Object.entries(RUNS)) {
  describe(`${title} with random constraints`, () => {
    for (const [event, change] of Object.entries(CHANGES)) {
      it(`calls each callback, or its replacement, exactly once while ${event}`, () => {
        const property = fc.asyncProperty(programOf(change), async (program) => {
          const api = create();
          const { residents, calls } = prepare(api, program, isAsync);
          if (isAsync) await api.doActionAsync('hook');
          else api.doAction('hook');
          expect(calls.toSorted()).to.deep.equal(residents);
        });
        return fc.assert(property, SETTINGS);
      });
    }
  });
}
