import { writeFileSync } from 'node:fs';
import { EventManager, PluginAPI, Plugins } from 'hookwright';
import { inspect } from 'hookwright/inspect';
import { Blog } from './blog.ts';
import type { BlogHooks } from './hooks.ts';
import { PostCache } from './post-cache.ts';
import { Typography } from './typography.ts';

const api = new PluginAPI<BlogHooks>();
const inspector = inspect(api);
const eventManager = new EventManager(api);
const typography = new Typography();
eventManager.addSubscriber(typography);

// The first mistake: two parts of the program each make a cache.
eventManager.addSubscriber(new PostCache());
eventManager.addSubscriber(new PostCache());
// The second: `dashes` is at priority 5, and a removal looks at 10 unless it is told.
api.removeFilter('the_content', [typography, 'dashes']);

// The report says which plugin a callback belongs to, and what each plugin costs.
const plugins = new Plugins(eventManager);
plugins.register({
  name: 'signature',
  setup({ registry }) {
    registry.addFilter('the_content', function sign(text) {
      return `${text} <i>Ann</i>`;
    });
  },
});
await plugins.activate('signature');

const blog = new Blog(api);
api.addAction('save_post', function prerender(id) {
  blog.render(id);
});
blog.save(1, { title: 'hello world', text: 'Run it with --help.' });
blog.save(2, { title: 'on hooks', text: 'Try --version too.' });
inspector.stop();

for (const { kind, message } of inspector.problems()) console.log(`${kind}: ${message}\n`);
console.log(inspector.explain('the_content'));
// By default the page has only the types of values, since any of them could be a secret.
writeFileSync('hookwright-report.html', inspector.toHTML({ values: true }));
console.log('\nWrote hookwright-report.html');
