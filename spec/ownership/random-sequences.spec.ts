import { expect } from 'chai';
import fc from 'fast-check';
import { EventManager, PluginAPI, Registry } from '../../src/index.ts';
import { OwnershipModel, type Call } from './ownership-model.ts';

class Marker {
  static filters = { title: [['own'], ['shared']] };
  static shared(marks: string[]) {
    return [...marks, 'shared'];
  }
  constructor(readonly name: string) {}
  own(marks: string[]) {
    return [...marks, this.name];
  }
}

const SUBSCRIBERS = ['a', 'b', 'c'].map((name) => new Marker(name));
const TYPES = [
  'add',
  'undo',
  'remove',
  'replace',
  'fail',
  'parse',
  'toggle',
  'clear',
  'hook',
  'unhook',
] as const;

const step = fc.record({
  type: fc.constantFrom(...TYPES),
  side: fc.nat(1),
  subscriber: fc.constantFrom(...SUBSCRIBERS),
  next: fc.constantFrom(...SUBSCRIBERS),
  isStatic: fc.boolean(),
  priority: fc.constantFrom(10, 10, 5),
  pick: fc.nat(9),
});
type Step = typeof step extends fc.Arbitrary<infer Value> ? Value : never;

/** Two managers on one API, each with a registry, and the model beside them. */
class World {
  readonly model = new OwnershipModel();
  readonly api = new PluginAPI();
  readonly sides = [0, 1].map(() => {
    const manager = new EventManager(this.api);
    return { manager, registry: new Registry(manager), parsed: [] as Call[], isOn: true };
  });
  readonly undos: [undo: () => void, call: Call][] = [];

  constructor() {
    this.api.addFilter('footer', String, { id: 'taken' });
  }

  add({ side, subscriber }: Step) {
    const call = { subscriber: subscriber.name, manager: side, isInRegistry: false };
    this.undos.push([this.sides[side]!.manager.addSubscriber(subscriber), call]);
    this.model.add(call);
  }

  undo({ pick }: Step) {
    const [undo, call] = this.undos[pick % this.undos.length] ?? [];
    undo?.();
    if (call) this.model.end(call);
  }

  remove({ side, subscriber }: Step) {
    this.sides[side]!.manager.removeSubscriber(subscriber);
    for (const call of this.model.callsOf(side, subscriber.name)) this.model.end(call, true);
  }

  replace({ side, subscriber, next }: Step) {
    const replace = () => this.sides[side]!.manager.replaceSubscriber(subscriber, next);
    const outgoing = this.model.callsOf(side, subscriber.name);
    if (outgoing.length === 0 || outgoing.some(({ isInRegistry }) => isInRegistry)) {
      expect(replace).to.throw(TypeError);
      return;
    }
    const call = { subscriber: next.name, manager: side, isInRegistry: false };
    this.undos.push([replace(), call]);
    this.model.add(call, outgoing);
    for (const old of outgoing) this.model.end(old);
  }

  /** Fails after it has added all the rest. */
  fail({ side, subscriber }: Step) {
    const declarations = [{ kind: 'filter', hook: 'footer', method: 'own', id: 'taken' }] as const;
    const { manager } = this.sides[side]!;
    expect(() => manager.addSubscriber(subscriber, { declarations })).to.throw('is taken');
  }

  parse({ side, subscriber }: Step) {
    const { registry, parsed, isOn } = this.sides[side]!;
    const call = { subscriber: subscriber.name, manager: side, isInRegistry: true };
    registry.parse(subscriber);
    parsed.push(call);
    if (isOn) this.model.add(call);
  }

  toggle({ side: index }: Step) {
    const side = this.sides[index]!;
    side.isOn = !side.isOn;
    side.registry[side.isOn ? 'register' : 'deregister']();
    for (const call of side.parsed) this.model[side.isOn ? 'add' : 'end'](call);
  }

  clear({ side }: Step) {
    const { registry, parsed } = this.sides[side]!;
    registry.removeAll();
    for (const call of parsed.splice(0)) this.model.end(call);
  }

  hook({ subscriber, isStatic, priority }: Step) {
    this.api.addFilter('title', isStatic ? [Marker, 'shared'] : [subscriber, 'own'], priority);
    this.model.addByHand(isStatic ? 'shared' : subscriber.name, priority);
  }

  unhook({ subscriber, isStatic, priority }: Step) {
    this.api.removeFilter('title', isStatic ? [Marker, 'shared'] : [subscriber, 'own'], priority);
    this.model.removeByHand(isStatic ? 'shared' : subscriber.name, priority);
  }

  expectAgreement() {
    const { api, model } = this;
    expect(api.applyFilters('title', []).sort()).to.deep.equal(
      model.rows.map(({ method }) => method).sort(),
    );
    const isAdded = (test: (side: number, subscriber: Marker) => boolean) =>
      [0, 1]
        .map((side) => SUBSCRIBERS.filter((each) => test(side, each)))
        .map((list) => list.map(({ name }) => name))
        .join(';');
    expect(isAdded((side, each) => this.sides[side]!.manager.hasSubscriber(each))).to.equal(
      isAdded((side, each) => model.callsOf(side, each.name).length > 0),
    );
  }
}

describe('random sequences of adding and removing', () => {
  it('do what a naive model of the ownership rules does', () => {
    const agrees = fc.property(fc.array(step, { maxLength: 60, size: 'max' }), (steps) => {
      const world = new World();
      for (const each of steps) {
        world[each.type](each);
        world.expectAgreement();
      }
    });
    fc.assert(agrees, { seed: 2026, numRuns: 1000 });
  });
});
