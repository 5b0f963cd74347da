// The words that the problems, `explain` and the page have in common.
import { describePlace } from '../validation/messages.ts';
import type { CallbackRecord } from './recording/records.ts';

/** `Tax.add of plugin "tax"`, or just the name. */
export function nameWithPlugin({ name, plugin }: CallbackRecord): string {
  return describePlace({ name, plugin });
}

/** ` (added at file:1:2)`, if that is known. */
export function whereAdded({ site }: CallbackRecord): string {
  return site?.location ? ` (added at ${site.location})` : '';
}

/** The name, the plugin and the place. */
export function fullName(callback: CallbackRecord): string {
  return nameWithPlugin(callback) + whereAdded(callback);
}
