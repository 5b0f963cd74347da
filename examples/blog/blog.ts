import type { PluginAPI } from 'hookwright';
import type { BlogHooks } from './hooks.ts';

export interface Post {
  title: string;
  text: string;
}

/** The application. It fires hooks, and knows nothing of who listens. */
export class Blog {
  readonly #api: PluginAPI<BlogHooks>;
  readonly #posts = new Map<number, Post>();

  constructor(api: PluginAPI<BlogHooks>) {
    this.#api = api;
  }

  save(id: number, post: Post): void {
    this.#posts.set(id, post);
    this.#api.doAction('save_post', id);
  }

  render(id: number): string {
    const post = this.#posts.get(id);
    if (!post) throw new Error(`There is no post ${id}.`);
    const title = this.#api.applyFilters('the_title', post.title);
    const text = this.#api.applyFilters('the_content', post.text, id);
    return `<h1>${title}</h1>${text}`;
  }
}
