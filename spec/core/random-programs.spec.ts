import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import { PluginAPI, type Callback, type PluginAPIOptions } from '../../src/index.ts';
import { HotAPI } from '../support/hot-api.ts';
import { Model } from '../support/model.ts';

const step = fc.record({
  type: fc.constantFrom(
    ...'add add add add remove remove removeAll apply apply do do ask throw spy'.split(' '),
  ),
  hook: fc.constantFrom('a', 'a', 'a', 'a', 'b', 'b', 'all'),
  callback: fc.nat(3),
  priority: fc.constantFrom(0, 10, 10, 20),
  count: fc.nat(3),
  once: fc.constantFrom(false, false, false, false, true),
});
type Step = typeof step extends fc.Arbitrary<infer Value> ? Value : never;

const program = fc.record({
  steps: fc.array(step, { minLength: 10, maxLength: 30 }),
  /** The steps of the first callback call, of the second, and so on. */
  bodies: fc.array(fc.array(step, { maxLength: 4 }), { minLength: 5, maxLength: 20 }),
  hasOnError: fc.boolean(),
});
type Program = typeof program extends fc.Arbitrary<infer Value> ? Value : never;

function traceOf(
  create: (options: PluginAPIOptions) => Model | PluginAPI,
  { steps, bodies, hasOnError }: Program,
) {
  const trace: unknown[] = [];
  const unused = [...bodies];
  const api = create(
    hasOnError
      ? { onError: (_, { kind, hook, priority }) => trace.push([kind, hook, priority]) }
      : {},
  ) as Model;

  const define =
    (name: string) =>
    (...args: unknown[]) => {
      trace.push([name, ...args]);
      unused.shift()?.forEach(make);
      return `${name}${trace.length}`;
    };
  const object = { m: define('m'), n: define('n') };
  const [f, g] = [define('f'), define('g')];

  function make({ type, hook, callback: index, priority, count, once }: Step) {
    const callback = ([f, g, [object, 'm'], [object, 'n']] as Callback[])[index]!;
    const args = ['x', 'y', 'z'].slice(0, count);
    const fired = hook === 'all' ? 'a' : hook;
    if (type === 'add') api.addFilter(hook, callback, { priority, acceptedArgs: count, once });
    if (type === 'remove') trace.push(api.removeFilter(hook, callback, priority));
    if (type === 'removeAll') api.removeAllFilters(hook, count ? priority : undefined);
    if (type === 'apply') trace.push(api.applyFilters(fired, 'v', ...args));
    if (type === 'do') api.doAction(fired, ...args);
    if (type === 'ask')
      trace.push([
        api.hasFilter(hook, callback),
        api.didAction(hook),
        api.doingFilter(hook),
        api.currentFilter(),
      ]);
    if (type === 'spy') object.m = define(`spy${trace.length}`);
    if (type === 'throw') throw new Error('planned');
  }

  for (const each of steps) {
    try {
      make(each);
    } catch (error) {
      trace.push([String(error), api.currentFilter()]);
    }
  }
  return trace;
}

describe('random programs', () => {
  it('do what a naive model of the rules does, on cold and on hot hooks', () => {
    const agrees = fc.property(program, (each) => {
      const expected = traceOf((options) => new Model(options), each);
      // Node compares these long traces several times as fast as chai.
      deepStrictEqual(
        traceOf((options) => new PluginAPI(options), each),
        expected,
      );
      deepStrictEqual(
        traceOf((options) => new HotAPI(options), each),
        expected,
      );
      deepStrictEqual(
        traceOf((options) => new HotAPI({ ...options, compile: false }), each),
        expected,
      );
    });
    fc.assert(agrees, { seed: 2026, numRuns: 800 });
  });
});
