import type { FilterMap, FilterSubscriber } from 'hookwright';
import type { BlogHooks } from './hooks.ts';

export class Typography implements FilterSubscriber<typeof Typography> {
  static getFilters(): FilterMap<Typography, BlogHooks> {
    return {
      the_title: 'capitalize',
      // [method, priority, how many of the hook's arguments it gets]
      the_content: [
        ['dashes', 5],
        ['wrap', 10, 2],
      ],
    };
  }

  capitalize(title: string): string {
    return title.replace(/\b[a-z]/g, (letter) => letter.toUpperCase());
  }

  dashes(text: string): string {
    return text.replaceAll('--', '–');
  }

  wrap(text: string, id: number): string {
    return `<p id="post-${id}">${text}</p>`;
  }
}
