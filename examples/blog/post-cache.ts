import type { ActionMap, ActionSubscriber } from 'hookwright';
import type { BlogHooks } from './hooks.ts';

/** Keeps rendered pages, and forgets one when its post is saved. */
export class PostCache implements ActionSubscriber<typeof PostCache> {
  readonly #pages = new Map<number, string>();

  static getActions(): ActionMap<PostCache, BlogHooks> {
    return { save_post: 'clear' };
  }

  get(id: number, render: () => string): string {
    const page = this.#pages.get(id) ?? render();
    this.#pages.set(id, page);
    return page;
  }

  clear(id: number): void {
    if (this.#pages.delete(id)) console.log(`  PostCache forgot post ${id}`);
  }
}
