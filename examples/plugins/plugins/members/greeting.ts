import type { FilterMap } from 'hookwright';
import { currentUser } from '../../current-user.ts';
import type { ShopHooks } from '../../hooks.ts';

export class Greeting {
  static getFilters(): FilterMap<Greeting, ShopHooks> {
    return { title: 'greet' };
  }

  greet(title: string): string {
    return `${title}, picked for ${currentUser.getStore()}`;
  }
}
