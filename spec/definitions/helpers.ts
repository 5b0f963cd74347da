import { setImmediate as nextTurn } from 'node:timers/promises';
import { Plugins, type Plugin, type PluginAPI } from '../../src/index.ts';

export { nextTurn };

/** What a function throws. Fails if it does not. */
export function errorOf(work: () => unknown): unknown {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error('Expected an error.');
}

/** A callback that throws this. */
export function throwing(error: unknown) {
  return function fail(): never {
    throw error;
  };
}

/** A callback whose promise never settles. */
export function hang() {
  return new Promise<never>(() => {});
}

/** The reasons of the promises that `work` rejects and leaves without a handler. */
export async function unhandledRejectionsOf(work: () => unknown) {
  const reasons: unknown[] = [];
  const listener = (reason: unknown) => reasons.push(reason);
  process.on('unhandledRejection', listener);
  try {
    await work();
    await nextTurn();
  } finally {
    process.off('unhandledRejection', listener);
  }
  return reasons;
}

/** Registers and activates plugins, in the order given. */
export async function activate(api: PluginAPI, ...list: Plugin[]) {
  const plugins = new Plugins(api);
  for (const plugin of list) {
    plugins.register(plugin);
    await plugins.activate(plugin.name);
  }
  return plugins;
}
