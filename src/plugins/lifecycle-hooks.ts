/** Whether a hook is one of the two that are fired when this plugin is switched on or off. */
export function isLifecycleHook(hook: string, plugin: string): boolean {
  return hook === `activate_${plugin}` || hook === `deactivate_${plugin}`;
}
