import { expect } from 'chai';
import fc from 'fast-check';
import sinon from 'sinon';
import { wait } from '../support/helpers.ts';
import { createHost } from '../support/plugin-host.ts';

const NAMES = ['a', 'b', 'c', 'd'];
const HOOKS = ['title', 'price'];
const TIMEOUT = 100;

const name = fc.constantFrom(...NAMES);

/** A plugin may require those before it and, now and then, one that is missing or closes a circle. */
const versionOf = (plugin) =>
  fc.record({
    name: fc.constant(plugin),
    requires: fc.oneof(
      { weight: 9, arbitrary: fc.subarray(NAMES.slice(0, NAMES.indexOf(plugin))) },
      { weight: 1, arbitrary: fc.subarray([...NAMES, 'missing'], { maxLength: 1 }) },
    ),
    hooks: fc.subarray(HOOKS),
    priority: fc.constantFrom(5, 10),
  });

const call = fc.record({
  method: fc.constantFrom('activate', 'activate', 'deactivate', 'replace'),
  version: name.chain(versionOf),
  silent: fc.boolean(),
  cascade: fc.boolean(),
  /** With a short pause, the next call overlaps this one. */
  pause: fc.constantFrom(0, 0, 5, 3 * TIMEOUT),
});

const program = fc.record({
  versions: fc.tuple(...NAMES.map(versionOf)),
  calls: fc.array(call, { minLength: 5, maxLength: 25 }),
  hasOnError: fc.boolean(),
  /** What becomes of each setup, attaching, cleanup and activation hook in turn. */
  fates: fc.infiniteStream(
    fc.oneof(
      { weight: 8, arbitrary: fc.constantFrom('succeeds', 'is slow') },
      { weight: 2, arbitrary: fc.constantFrom('throws', 'is too late', 'hangs') },
    ),
  ),
});

async function meet(fate) {
  if (fate === 'throws') throw new Error('Boom.');
  if (fate === 'is slow') await wait(TIMEOUT / 10);
  if (fate === 'is too late') await wait(TIMEOUT * 2);
  if (fate === 'hangs') await new Promise(() => {});
}

/** A plugin that keeps a record of each of its setups that finishes. */
function createPlugin({ name, requires, hooks, priority }, nextFate, finishedSetups) {
  class Subscriber {
    static getFilters() {
      return Object.fromEntries(hooks.map((hook) => [hook, ['add', priority]]));
    }
    add(marks) {
      return [...marks, Subscriber];
    }
  }
  const mayFailToAttach = {
    action__init() {},
    setEventManager() {
      if (nextFate() === 'throws') throw new Error('Boom.');
    },
  };
  return {
    name,
    requires,
    subscribers: [Subscriber, mayFailToAttach],
    async setup({ api, registry, signal }) {
      const record = { name, hooks, Subscriber, signal, cleanups: 0 };
      api.addAction(`activate_${name}`, () => meet(nextFate()));
      await meet(nextFate());
      api.addAction(`deactivate_${name}`, () => meet(nextFate()));
      for (const hook of hooks) registry.addFilter(hook, (marks) => [...marks, record], priority);
      finishedSetups.push(record);
      return () => {
        record.cleanups++;
        return meet(nextFate());
      };
    },
  };
}

describe('random lifecycle calls', () => {
  let clock: sinon.SinonFakeTimers;
  beforeEach(() => {
    clock = sinon.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    // A late cleanup that fails is logged.
    sinon.stub(console, 'error');
  });
  afterEach(() => sinon.restore());

  async function check({ versions, calls, hasOnError, fates }) {
    const { api, manager, plugins, active } = createHost({
      timeout: TIMEOUT,
      onError: hasOnError ? () => {} : undefined,
    });
    const finishedSetups = [];
    const create = (version) => createPlugin(version, () => fates.next().value, finishedSetups);
    for (const version of versions) plugins.register(create(version));

    const outcomes = [];
    for (const { method, version, silent, cascade, pause } of calls) {
      const made = {
        activate: () => plugins.activate(version.name, { silent }),
        deactivate: () => plugins.deactivate(version.name, { silent, cascade }),
        replace: () => plugins.replace(create(version)),
      }[method]();
      outcomes.push(made.catch((error) => error));
      await clock.tickAsync(pause);
    }
    await clock.runAllAsync();

    for (const error of (await Promise.all(outcomes)).filter(Boolean)) {
      expect(error.message, 'an error names its plugin').to.match(/^Plugin "[a-d]"/);
    }
    for (const { isActive, requires } of plugins.list()) {
      if (isActive) expect(active(), 'the requirements are active').to.include.members(requires);
    }
    for (const { signal, cleanups } of finishedSetups) {
      expect(cleanups, 'a setup that is over was cleaned up once').to.equal(signal.aborted ? 1 : 0);
    }

    const running = finishedSetups.filter(({ cleanups }) => cleanups === 0);
    const runningNames = running.map(({ name }) => name);
    expect(runningNames, 'each active plugin has one setup').to.have.members(active());
    expect(manager.getSubscribers()).to.have.length(2 * running.length);
    for (const hook of HOOKS) {
      const marks = running
        .filter(({ hooks }) => hooks.includes(hook))
        .flatMap((record) => [record.Subscriber, record]);
      expect(api.applyFilters(hook, []), `the callbacks of ${hook}`).to.have.members(marks);
    }
    for (const name of NAMES) {
      const count = runningNames.includes(name) ? 1 : 0;
      expect(api.getCallbacks(`activate_${name}`)).to.have.length(count);
      expect(api.getCallbacks(`deactivate_${name}`)).to.have.length(count);
    }
  }

  it('leave exactly the active plugins attached, and all others cleaned up', async () => {
    await fc.assert(fc.asyncProperty(program, check), { seed: 13, numRuns: 300 });
  });
});
