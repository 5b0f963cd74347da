import { inspect } from 'node:util';
import { PluginAPI, Plugins, type Plugin } from 'hookwright';
import { hooks, type ShopHooks } from './hooks.ts';
import { currency } from './plugins/currency.ts';
import { fraud } from './plugins/fraud.ts';
import { members } from './plugins/members.ts';
import { tax } from './plugins/tax.ts';

/** Tenants share the definitions, and nothing else. */
export interface Tenant {
  api: PluginAPI<ShopHooks>;
  plugins: Plugins<ShopHooks>;
}

const INSTALLED: Record<string, Plugin<ShopHooks>[]> = {
  berlin: [currency('EUR', 0.9), tax(20), fraud],
  boston: [members, fraud],
};

export async function startTenants(log: (line: string) => void): Promise<Map<string, Tenant>> {
  const tenants = new Map<string, Tenant>();
  for (const [tenant, installed] of Object.entries(INSTALLED)) {
    const api = new PluginAPI({
      hooks,
      strict: true,
      onError: (error, { plugin, hook }) =>
        log(`${tenant}: ${plugin ?? 'the host'} failed on ${hook}. ${inspect(error)}`),
    });
    const plugins = new Plugins(api);
    for (const plugin of installed) plugins.register(plugin);
    // If one cannot start, the shop does not open: it would sell without its tax or fraud check.
    for (const { name } of installed) await plugins.activate(name, { silent: true });
    tenants.set(tenant, { api, plugins });
  }
  return tenants;
}
