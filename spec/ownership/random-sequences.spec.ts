import { expect } from 'chai';
import fc from 'fast-check';
import { Actions, setDefaultEventManager } from '../../src/facades/index.ts';
import {
  Action,
  EventManager,
  getDeclarations,
  PluginAPI,
  Registry,
  Shortcode,
  Shortcodes,
  type Callback,
} from '../../src/index.ts';
import { OwnershipModel, TAG, type Hooked, type Subscriber } from './ownership-model.ts';

/** The calls of the present run, as `target.method` and the number of arguments. */
let calls: string[] = [];

abstract class Named {
  constructor(readonly name = `lazy ${new.target.name}`) {}
  called(method: string, args: unknown[]) {
    calls.push(`${this.name}.${method} ${args.length}`);
  }
}

class Cache extends Named {
  @Action('save', { acceptedArgs: 0 })
  static boot(...args: unknown[]) {
    calls.push(`Cache.boot ${args.length}`);
  }
  @Action('save', { acceptedArgs: 2 })
  run(...args: unknown[]) {
    this.called('run', args);
  }
  @Action('init', { once: true, acceptedArgs: 1 })
  start(...args: unknown[]) {
    this.called('start', args);
  }
  @Shortcode(TAG)
  render() {
    return `${this.name}.render`;
  }
}

/** Its id comes last, so that a second `Seo` fails after it has added all the rest. */
class Seo extends Named {
  @Shortcode(TAG)
  render() {
    return `${this.name}.render`;
  }
  @Action('save', { acceptedArgs: 2 })
  run(...args: unknown[]) {
    this.called('run', args);
  }
  @Action('init', { id: 'taken', acceptedArgs: 2 })
  start(...args: unknown[]) {
    this.called('start', args);
  }
}

/** Fails midway whatever is on the hooks, since two of its own methods have one id. */
class Broken extends Seo {
  @Action('init', { id: 'taken', acceptedArgs: 0 })
  clash() {}
}

const HOOKS = ['save', 'init'];
const TARGETS: Record<string, object> = {
  a: new Cache('a'),
  b: new Cache('b'),
  Cache,
  x: new Seo('x'),
  y: new Seo('y'),
  Seo,
  broken: new Broken('broken'),
  host: new Seo('host'),
};

const TYPES = `subscribe subscribe subscribe undo undo unsubscribe replace replace abort fire
  add add remove remove removeAll setShortcode removeShortcode facadeAdd facadeRemove
  registryAdd registryAdd parse parse switch switch registryRemove clear`.split(/\s+/);

const step = fc.record({
  type: fc.constantFrom(...TYPES),
  /** Which manager, or which registry. Registry 1 is deferred, and both are on manager 0. */
  side: fc.nat(1),
  subscriber: fc.constantFrom('a', 'a', 'b', 'Cache', 'x', 'x', 'y', 'Seo', 'broken'),
  next: fc.constantFrom('a', 'b', 'Cache', 'x', 'y', 'Seo', 'broken', 'broken', 'broken'),
  only: fc.constantFrom(undefined, undefined, undefined, 'run', 'start', 'render'),
  callback: fc.constantFrom(
    'save a.run',
    'init a.start',
    'save Cache.boot',
    'save x.run',
    'init x.start',
    'save host.run',
    'init host.start',
  ),
  priority: fc.constantFrom(10, 10, 10, 10, 5),
  acceptedArgs: fc.nat(3),
  id: fc.constantFrom(undefined, undefined, 'taken', 'other'),
  once: fc.constantFrom(false, false, false, true),
  hasSignal: fc.constantFrom(false, false, true),
  pick: fc.nat(9),
});
type Step = typeof step extends fc.Arbitrary<infer Value> ? Value : never;

function describeSubscriber(name: string, only?: string): Subscriber {
  const subscriber = TARGETS[name]!;
  const isClass = typeof subscriber === 'function';
  const className = isClass ? name : subscriber.constructor.name;
  const declarations = getDeclarations(subscriber, { only }).map(
    ({ hook, method, priority, isStatic, acceptedArgs, id, once }) => ({
      hook,
      target: isStatic ? className : isClass ? 'lazy' : name,
      method,
      priority,
      options: { acceptedArgs, id, once },
    }),
  );
  return { name, className, declarations };
}

function nameOf(target: object | undefined) {
  if (!target) return undefined;
  const name = Object.keys(TARGETS).find((each) => TARGETS[each] === target);
  return name ?? `lazy ${target.constructor.name}`;
}

/** The model tells apart the stand-ins of the two managers, which a user cannot. */
const withoutManager = (name: string) => name.replace(/ \d/, '');

/** The real thing and the model, side by side. */
class World {
  readonly model = new OwnershipModel();
  readonly api = new PluginAPI();
  readonly shortcodes = new Shortcodes();
  readonly managers = [0, 1].map(() => new EventManager(this.api, { shortcodes: this.shortcodes }));
  readonly registries = [false, true].map((defer) => new Registry(this.managers[0]!, { defer }));
  readonly undos: { call: number; undo: () => void }[] = [];
  controller = new AbortController();

  take(each: Step, call: number) {
    const [act, imitate] = this.#bothWays(each, call)[each.type]!;
    const shouldSucceed = this.model.attempt(imitate);
    if (shouldSucceed) act();
    else expect(act).to.throw(TypeError, /is taken|is not added/);
  }

  expectAgreement() {
    const { api, model } = this;
    for (const hook of HOOKS) {
      const rows = api.getCallbacks(hook);
      const expected = model.rowsOn(hook);
      expect(
        rows.map(({ callback, priority, acceptedArgs, id }) => {
          const [target, method] = callback as [object, string];
          return `${nameOf(target)}.${method} ${priority} ${acceptedArgs} ${id}`;
        }),
      ).to.deep.equal(
        expected.map(
          ({ target, method, priority, options: { acceptedArgs, id } }) =>
            `${withoutManager(target)}.${method} ${priority} ${acceptedArgs} ${id}`,
        ),
      );
      rows.forEach(({ name, subscriber }, index) => {
        const claimants = model.claimsOn(expected[index]!).map((claim) => claim.subscriber?.name);
        expect(nameOf(subscriber), name).to.be.oneOf(claimants.length ? claimants : [undefined]);
      });
    }

    const text = this.shortcodes.doShortcode(`[${TAG}]`);
    expect(text).to.equal(withoutManager(model.shortcode ?? `[${TAG}]`));

    this.managers.forEach((manager, side) => {
      const names = Object.keys(TARGETS);
      expect(names.filter((name) => manager.hasSubscriber(TARGETS[name]!))).to.deep.equal(
        names.filter((name) => model.hasSubscriber(side, DESCRIBED[name]!)),
      );
    });
  }

  /** For each type of step, what it does to the real thing and what it does to the model. */
  #bothWays(each: Step, call: number): Record<string, [() => unknown, () => unknown]> {
    const { api, model, shortcodes, undos } = this;
    const { side, only, priority, acceptedArgs, id, once } = each;
    const manager = this.managers[side]!;
    const registry = this.registries[side]!;
    const signal = each.hasSignal ? this.controller.signal : undefined;
    const claimant = { call, signal: signal && model.liveSignal };

    const real = TARGETS[each.subscriber]!;
    const subscriber = describeSubscriber(each.subscriber, only);
    const [hook, target, method] = each.callback.split(/[ .]/) as [string, string, string];
    const callback = [TARGETS[target], method] as Callback;
    const options = { priority, acceptedArgs, id, once, signal };
    const hooked: Hooked = { hook, target, method, priority, options: { acceptedArgs, id, once } };
    const renderer = target === 'Cache' ? 'host' : target;
    const lazy = { ...hooked, target: 'lazy', options: { acceptedArgs } };
    const facadeMethod = hook === 'save' ? 'run' : 'start';
    const picked = undos[each.pick % undos.length];
    const added = manager.getSubscribers();
    const old = added[each.pick % added.length] ?? real;
    const keep = (undo: () => void) => undos.push({ call, undo });
    let expectedCalls: string[];

    return {
      subscribe: [
        () => keep(manager.addSubscriber(real, { only, signal })),
        () => model.addSubscriber({ ...claimant, manager: side, subscriber }),
      ],
      undo: [() => picked?.undo(), () => picked && model.undo(picked.call)],
      unsubscribe: [
        () => manager.removeSubscriber(real, { only }),
        () => model.removeSubscriber(side, subscriber, only),
      ],
      replace: [
        () => keep(manager.replaceSubscriber(old, TARGETS[each.next]!, { only, signal })),
        () =>
          model.replaceSubscriber(DESCRIBED[nameOf(old)!]!, {
            ...claimant,
            manager: side,
            subscriber: describeSubscriber(each.next, only),
          }),
      ],
      abort: [
        () => {
          this.controller.abort();
          this.controller = new AbortController();
        },
        () => model.abort(),
      ],
      fire: [
        () => {
          calls = [];
          api.doAction(hook, 1, 2, 3);
          expect(calls).to.deep.equal(expectedCalls);
        },
        () => {
          expectedCalls = model
            .fire(hook)
            .map(
              (row) => `${withoutManager(row.target)}.${row.method} ${row.options.acceptedArgs}`,
            );
        },
      ],
      add: [
        () => api.addAction(hook, callback as never, options),
        () =>
          model.addByHand({ ...hooked, options: { ...hooked.options, signal: claimant.signal } }),
      ],
      remove: [() => api.removeAction(hook, callback, priority), () => model.removeByHand(hooked)],
      removeAll: [
        () => api.removeAllActions(hook),
        () => model.rowsOn(hook).forEach((row) => model.removeByHand(row)),
      ],
      setShortcode: [
        () => shortcodes.addShortcode(TAG, [TARGETS[renderer] as Seo, 'render']),
        () => model.setShortcodeByHand(`${renderer}.render`),
      ],
      removeShortcode: [
        () => shortcodes.removeShortcode(TAG),
        () => model.setShortcodeByHand(undefined),
      ],
      facadeAdd: [
        () => Actions.add(hook, [Cache, facadeMethod], priority, acceptedArgs),
        () =>
          model.addSubscriber({
            call,
            group: 'facades',
            manager: 0,
            subscriber: { ...DESCRIBED.Cache!, declarations: [{ ...lazy, method: facadeMethod }] },
          }),
      ],
      facadeRemove: [
        // Each manager may have a stand-in for the class.
        () => this.managers.forEach(() => Actions.remove(hook, [Cache, facadeMethod], priority)),
        () =>
          ['lazy Cache 0', 'lazy Cache 1'].forEach((standIn) =>
            model.removeByHand({ ...hooked, target: standIn, method: facadeMethod }),
          ),
      ],
      registryAdd: [
        () => registry.addAction(hook, callback, options),
        () => model.addToRegistry({ ...claimant, group: side, hooked }),
      ],
      parse: [
        () => registry.parse(real, { only, signal }),
        () => model.addToRegistry({ ...claimant, group: side, manager: 0, subscriber }),
      ],
      switch: model.isOn(side)
        ? [() => registry.deregister(), () => model.switchRegistry(side, false)]
        : [() => registry.register(), () => model.switchRegistry(side, true)],
      registryRemove: [
        () => registry.removeAction(hook, callback, priority),
        () => model.removeFromRegistry(side, hooked),
      ],
      clear: [() => registry.removeAll(), () => model.removeFromRegistry(side)],
    };
  }
}

const DESCRIBED = Object.fromEntries(
  Object.keys(TARGETS).map((name) => [name, describeSubscriber(name)]),
);

describe('random sequences of adding and removing', () => {
  after(() => setDefaultEventManager(new EventManager()));

  it('do what a naive model of the ownership rules does', () => {
    const steps = fc.array(step, { maxLength: 100, size: 'max' });
    // With only some types of step, a sequence goes deeper into how those few affect each other.
    const types = fc.subarray(TYPES, { minLength: 4, maxLength: 12 });
    const agrees = fc.property(steps, types, (all, chosen) => {
      const sequence = all.filter(({ type }) => chosen.includes(type));
      const world = new World();
      setDefaultEventManager(world.managers[0]!);
      sequence.forEach((each, call) => {
        world.take(each, call);
        world.expectAgreement();
      });
    });
    fc.assert(agrees, { seed: 2026, numRuns: 500 });
  });
});
