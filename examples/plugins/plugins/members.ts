import type { Plugin } from 'hookwright';
import { discover } from 'hookwright/node';
import type { ShopHooks } from '../hooks.ts';

/** Its subscribers are whatever the folder holds. */
export const members: Plugin<ShopHooks> = {
  name: 'members',
  async setup({ registry }) {
    await discover(new URL('members', import.meta.url), registry);
  },
};
