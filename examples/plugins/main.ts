import { discover } from 'hookwright/node';
import { api, eventManager, plugins, pluginsFolder, shortcodes } from './host.ts';

const found = await discover(pluginsFolder, eventManager);
console.log(`Found ${found.map(({ name }) => name).join(' and ')}.`);

await plugins.activate('gallery/gallery.ts');
await plugins.activate('reading-time/reading-time.ts');

api.addFilter('the_content', [shortcodes, 'doShortcode'], 11);
console.log(api.applyFilters('the_content', 'Our week by the sea. [gallery ids="4,7"]'));
