import { Shortcode, type ShortcodeAttributes } from 'hookwright';
import { plugins, shortcodes } from '../../host.ts';

plugins.registerActivationHook(import.meta.url, () => console.log('Gallery is active.'));

export class Gallery {
  @Shortcode('gallery')
  render(attributes: ShortcodeAttributes): string {
    const { ids } = shortcodes.shortcodeAtts({ ids: '' }, attributes, 'gallery');
    // Attributes arrive unescaped, so only their digits go into the page.
    const numbers = ids.match(/\d+/g) ?? [];
    const folder = plugins.pluginDirUrl(import.meta.url);
    return numbers.map((id) => `<img src="${folder}${id}.jpg">`).join('');
  }
}
