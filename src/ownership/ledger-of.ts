import type { Engine } from '../core/engine.ts';
import { INTERNALS } from '../core/internals.ts';
import { CustomLedger } from './custom-ledger.ts';
import { EngineLedger, type Engines } from './engine-ledger.ts';
import type { HookEngine } from './hook-engine.ts';
import type { Ledger } from './ledger.ts';

const customLedgers = new WeakMap<HookEngine, Ledger>();

/** An API's ledger and, for a `PluginAPI` or a bridge of any copy of this version, its engine. */
export function ledgerOf(api: HookEngine): [ledger: Ledger, engine?: Engine] {
  const found = (api as { [INTERNALS]?: Engine | Engines })[INTERNALS];
  if (!found) {
    if (!customLedgers.has(api)) customLedgers.set(api, new CustomLedger(api));
    return [customLedgers.get(api)!];
  }
  const engines = 'store' in found ? { action: found, filter: found } : found;
  const ledger = engines.action.store.ledger as EngineLedger | undefined;
  return [ledger ?? new EngineLedger(api, engines), engines.action];
}
