/** The blog's hooks and their arguments. With this map, every call and callback is checked. */
export interface BlogHooks {
  actions: {
    save_post: [id: number];
  };
  filters: {
    the_title: [title: string];
    the_content: [text: string, id: number];
  };
}
