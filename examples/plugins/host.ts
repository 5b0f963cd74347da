// What the host offers. Its plugins import this, and get the same objects as it has.
import { EventManager, PluginAPI, Plugins, Shortcodes } from 'hookwright';

export const api = new PluginAPI();
export const shortcodes = new Shortcodes(api);
export const eventManager = new EventManager(api, { shortcodes });

export const pluginsFolder = new URL('plugins', import.meta.url);
export const plugins = new Plugins(api, { dir: pluginsFolder, url: 'https://example.com/plugins' });
