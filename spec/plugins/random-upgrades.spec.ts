import { expect } from 'chai';
import fc from 'fast-check';
import { setImmediate as settle } from 'node:timers/promises';
import { createGate, createHost } from '../support/plugin-host.ts';

const NAMES = ['a', 'b', 'c'];

/** Each plugin has one callback, whose id is its name. It may remove the host's, or an earlier one's. */
const versionOf = (name) =>
  fc.record({
    name: fc.constant(name),
    priority: fc.constantFrom(5, 10, 20),
    removes: fc.subarray(['host', ...NAMES.slice(0, NAMES.indexOf(name))], { maxLength: 1 }),
  });

const step = fc.record({
  type: fc.constantFrom('fire', 'advance', 'advance', 'toggle', 'replace', 'replace', 'fail'),
  version: fc.constantFrom(...NAMES).chain(versionOf),
  pick: fc.nat(5),
});

const program = fc.record({
  versions: fc.tuple(...NAMES.map(versionOf)),
  steps: fc.array(step, { maxLength: 30, size: 'max' }),
});

/** What the rules say, with no engine: who is active, and so which callbacks a new run calls. */
class Model {
  host = { name: 'host', priority: 10, removes: [], label: 'host' };
  active = new Map();

  callbacks() {
    const all = [this.host, ...NAMES.flatMap((name) => this.active.get(name) ?? [])];
    const removed = all.flatMap(({ removes }) => removes);
    return all
      .filter(({ name }) => !removed.includes(name))
      .sort((a, b) => a.priority - b.priority);
  }
}

async function check({ versions, steps }) {
  const { api, plugins } = createHost();
  const model = new Model();
  const runs = [];
  const all = [];

  /** Every callback waits until its run is advanced. */
  const callbackOf = (version) => async (run) => {
    run.calls.push(version);
    expect(version.cleanups ?? 0, 'a version is not called after its cleanup').to.equal(0);
    await (run.gate = createGate()).opened;
    if (!version.isOff) expect(version.cleanups ?? 0, 'nor cleaned up during a call').to.equal(0);
  };

  const toPlugin = (plan, mustFail = false) => ({
    name: plan.name,
    setup({ api }) {
      const version = { ...plan, label: `${plan.name}${all.length}`, cleanups: 0 };
      for (const id of plan.removes) api.removeAction('save', `@${id}`);
      api.addAction('save', callbackOf(version), { id: plan.name, priority: plan.priority });
      if (mustFail) throw new Error('Boom.');
      all.push(version);
      model.active.set(plan.name, version);
      return () => version.cleanups++;
    },
  });

  const STEPS = {
    fire() {
      const run = { calls: [], planned: model.callbacks(), hasSeenToggle: false, isOver: false };
      run.done = api.doActionAsync('save', run).finally(() => (run.isOver = true));
      run.done.catch(() => {});
      runs.push(run);
    },
    advance: (_version, pick) => runs[pick % runs.length]?.gate?.open(),
    toggle({ name }) {
      for (const run of runs) run.hasSeenToggle ||= !run.isOver;
      if (!model.active.delete(name)) return plugins.activate(name);
      for (const version of all) version.isOff ||= version.name === name;
      return plugins.deactivate(name);
    },
    replace: (version) => plugins.replace(toPlugin(version)),
    fail: (version) =>
      model.active.has(version.name) && plugins.replace(toPlugin(version, true)).catch(() => {}),
  };

  api.addAction('save', callbackOf(model.host), { id: 'host' });
  for (const version of versions) plugins.register(toPlugin(version));
  for (const name of NAMES) await plugins.activate(name);
  for (const { type, version, pick } of steps) {
    await STEPS[type](version, pick);
    await settle();
    expect(
      api.getCallbacks('save').map(({ id }) => id),
      'the callbacks',
    ).to.deep.equal(model.callbacks().map(({ name }) => name));
  }
  while (runs.some(({ isOver }) => !isOver)) {
    for (const { gate } of runs) gate?.open();
    await settle();
  }

  const labelsOf = (list) => list.map(({ label }) => label);
  for (const { done, calls, planned, hasSeenToggle } of runs) {
    await done;
    expect(new Set(calls).size, 'no callback is called twice').to.equal(calls.length);
    if (hasSeenToggle) continue;
    expect(labelsOf(calls), 'upgrades change nothing for a run').to.deep.equal(labelsOf(planned));
  }
  for (const version of all) {
    const isActive = model.active.get(version.name) === version;
    expect(version.cleanups, 'each old version was cleaned up once').to.equal(isActive ? 0 : 1);
  }
}

describe('random upgrades, toggles and removals under runs in flight', () => {
  it('leave each run its versions, and end each version after its last run', async () => {
    await fc.assert(fc.asyncProperty(program, check), { seed: 18, numRuns: 400 });
  });
});
