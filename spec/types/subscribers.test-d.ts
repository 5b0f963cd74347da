import {
  Action,
  deferCalls,
  EventManager,
  Filter,
  Hook,
  isActionSubscriber,
  PluginAPI,
  Shortcode,
  type ActionMap,
  type ActionSubscriber,
  type EventManagerAware,
  type FilterMap,
  type FilterSubscriber,
  type ShortcodeAttributes,
  type ShortcodeCall,
  type ShortcodeMap,
  type ShortcodeSubscriber,
} from 'hookwright';
import type { Shop } from './hooks.ts';

class Cache implements ActionSubscriber<typeof Cache>, FilterSubscriber<typeof Cache> {
  static getActions(): ActionMap<Cache, Shop> {
    return {
      init: 'warm',
      save_post: [
        ['clear', 5],
        ['rename', 10, 2],
        { method: 'rename', acceptedArgs: Infinity, once: true },
        ['rename', 20, 99],
      ],
      activate_seo: { method: 'warm', acceptedArgs: 0 },
    };
  }
  static getFilters(): FilterMap<Cache, Shop> {
    return { the_title: 'mark', stock: ['count'] };
  }
  size = 0;
  warm() {}
  clear(_id: number) {}
  rename(_id: number, _title: string) {}
  mark(title: string) {
    return title;
  }
  async count(count: number) {
    return count;
  }
  protected hidden() {}
}

export class Child extends Cache {
  static override getActions(): ActionMap<Child, Shop> {
    return { ...super.getActions(), init: 'more' };
  }
  static override getFilters(): FilterMap<Child, Shop> {
    return { price: 'double' };
  }
  more() {}
  double(price: number) {
    return price * 2;
  }
}

export class Unmapped implements ActionSubscriber {
  static getActions(): ActionMap<Unmapped> {
    return { anything: 'run', other: ['run', 0, 3] };
  }
  run(_a: string, _b: number) {}
}

export class UnmappedChild extends Unmapped {
  static override getActions(): ActionMap<UnmappedChild> {
    return { ...super.getActions(), more: 'more' };
  }
  more() {}
}

export class Bare implements ActionSubscriber, FilterSubscriber {}
// @ts-expect-error: the static is missing
export class Missing implements ActionSubscriber<typeof Missing> {}
// @ts-expect-error: the method is not static
export class NotStatic implements FilterSubscriber<typeof NotStatic> {
  getFilters() {
    return {};
  }
}

export const wrongActions: ActionMap<Cache, Shop>[] = [
  // @ts-expect-error: an unknown hook
  { save_psot: 'clear' },
  // @ts-expect-error: a missing method
  { save_post: 'claer' },
  // @ts-expect-error: a method that is not public
  { init: 'hidden' },
  // @ts-expect-error: a field
  { init: 'size' },
  // @ts-expect-error: another type of argument
  { save_post: 'mark' },
  // @ts-expect-error: it needs two arguments, and the default is one
  { save_post: 'rename' },
  // @ts-expect-error: the same in a pair
  { save_post: ['rename', 10] },
  // @ts-expect-error: the same, spelt out
  { save_post: ['rename', 10, 1] },
  // @ts-expect-error: the same in an object
  { save_post: { method: 'rename', acceptedArgs: 1 } },
];
// @ts-expect-error: a filter that returns nothing
export const wrongFilter: FilterMap<Cache, Shop> = { the_title: 'warm' };
// @ts-expect-error: names are checked without a hook map too
export const wrongName: ActionMap<Unmapped> = { anything: 'rnu' };
export const loose: ActionMap = { anything: 'any' };

declare const unknown: unknown;
if (isActionSubscriber(unknown)) new EventManager().addSubscriber(unknown);

@Action('init')
export class Decorated {
  @Action('anything', 5)
  @Filter('anything', { acceptedArgs: 2, optional: true })
  @Hook('anything')
  @Shortcode('tag')
  any(_a: Date, _b: symbol) {}

  @Action('init')
  static boot() {}

  @Filter<Shop, 'the_title'>('the_title')
  mark(title: string, id: number) {
    return title + id;
  }

  // @ts-expect-error: it returns another type
  @Filter<Shop, 'the_title'>('the_title')
  measure(title: string) {
    return title.length;
  }

  // @ts-expect-error: an unknown hook
  @Action<Shop>('save_psot')
  invoke() {}

  // @ts-expect-error: a field
  @Action('init')
  field = 1;
}
export const sum: number = Filter('sum')((a: number) => a + 1)(1);

// setEventManager, in each way that it may be written
class Purge implements ActionSubscriber<typeof Purge>, EventManagerAware<Shop> {
  static getActions(): ActionMap<Purge, Shop> {
    return { save_post: 'purge' };
  }
  private api!: PluginAPI<Shop>;
  setEventManager({ api }: EventManager<PluginAPI<Shop>>) {
    this.api = api;
  }
  purge(id: number) {
    this.api.doAction('frozen', id);
  }
}
export class Loose implements EventManagerAware<Shop> {
  setEventManager(_eventManager: EventManager) {}
}
export class Plain implements EventManagerAware {
  setEventManager(_eventManager: EventManager) {}
}
export const literal: EventManagerAware<Shop> = {
  // @ts-expect-error: an unknown hook
  setEventManager: (eventManager) => eventManager.api.doAction('save_psot'),
};
// @ts-expect-error: the method is misspelt
export class Misspelt implements EventManagerAware<Shop> {
  setEventManger() {}
}
new Purge().setEventManager(new EventManager(new PluginAPI<Shop>()));
new Purge().setEventManager(new EventManager());

// Shortcodes
class Cards implements ShortcodeSubscriber<typeof Cards> {
  static getShortcodes(): ShortcodeMap<Cards> {
    return { year: 'year', repo: 'repo' };
  }
  year() {
    return 2026;
  }
  @Shortcode('repository')
  async repo(
    { name }: ShortcodeAttributes,
    content: string,
    _tag: string,
    call: ShortcodeCall<{ language: string }>,
  ) {
    return `${name} ${call.context.language} ${await call.render(content)}`;
  }
  count(_items: number[]) {}
  load() {
    return { html: '' };
  }
}
export class MoreCards extends Cards {
  static override getShortcodes(): ShortcodeMap<MoreCards> {
    return { ...super.getShortcodes(), more: 'more' };
  }
  more() {}
}
export const wrongShortcodes: ShortcodeMap<Cards>[] = [
  // @ts-expect-error: a missing method
  { year: 'yaer' },
  // @ts-expect-error: a method that takes no attributes
  { count: 'count' },
  // @ts-expect-error: a method that returns an object
  { load: 'load' },
  // @ts-expect-error: a shortcode has no priority
  { year: ['year', 20] },
];
export const anyShortcodes: ShortcodeMap = { anything: 'any' };
// @ts-expect-error: the static is missing
export class NoCards implements ShortcodeSubscriber<typeof NoCards> {}

class Store {
  static methodHooks = { title: ['the_title', 10, 1] } as const;
  static _title(_title: string, _suffix: number) {}
  static _boot(_name: string) {}
  _save(_key: string, _value: number) {}
}
const later = deferCalls(new Store(), new PluginAPI());
later.save('a', 1);
// @ts-expect-error: a wrong argument
later.save('a', 'b');
// @ts-expect-error: a missing method
later.load();
// @ts-expect-error: a missing method
later.removeCallback('load');

const statics = deferCalls(Store, new PluginAPI());
statics.title(1);
statics.boot('a');
// @ts-expect-error: the hook gives the first argument
statics.title('a', 1);
// @ts-expect-error: the hook gives none
statics.boot();
// @ts-expect-error: with the class's hooks given, an instance is checked as exactly
deferCalls<Store, typeof Store.methodHooks>(new Store(), new PluginAPI()).save(1);
