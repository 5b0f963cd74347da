import { plugins } from '../../host.ts';

plugins.registerActivationHook(import.meta.url, () => console.log('Reading Time is active.'));

const WORDS_A_MINUTE = 200;

export class ReadingTime {
  /** @hook the_content 5 */
  prepend(text: string): string {
    const minutes = Math.ceil(text.split(/\s+/).length / WORDS_A_MINUTE);
    return `<small>${minutes} min</small> ${text}`;
  }
}
