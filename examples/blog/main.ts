import { EventManager, PluginAPI } from 'hookwright';
import { Blog } from './blog.ts';
import type { BlogHooks } from './hooks.ts';
import { PostCache } from './post-cache.ts';
import { Typography } from './typography.ts';

const api = new PluginAPI<BlogHooks>();
const eventManager = new EventManager(api);
const cache = new PostCache();
eventManager.addSubscriber(cache);
eventManager.addSubscriber(new Typography());

// A callback on `all` is called for every hook.
api.addAction('all', (hook, value) => console.log(`${hook} fired with ${JSON.stringify(value)}`));

const blog = new Blog(api);
const show = (id: number): void => console.log(`  page: ${cache.get(id, () => blog.render(id))}`);

blog.save(1, { title: 'hello world', text: 'Hooks -- at last.' });
show(1);
show(1); // From the cache, so no filter fires.
blog.save(1, { title: 'hello again', text: 'Edited.' });
show(1);
