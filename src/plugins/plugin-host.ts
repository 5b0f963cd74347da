import type { Callback } from '../core/callback.ts';
import type { PluginAPI } from '../core/plugin-api.ts';
import type { EventManager } from '../subscribers/event-manager.ts';
import { show, usageError } from '../validation/messages.ts';
import { nearestName } from '../validation/nearest-name.ts';
import { isString } from '../validation/values.ts';
import type { Step } from './lifecycle-hooks.ts';
import { Lifecycle } from './lifecycle.ts';
import { PluginFolder } from './plugin-folder.ts';
import type { PluginsOptions } from './plugins.ts';
import type { RegisteredPlugin } from './registered-plugin.ts';

const DEFAULT_TIMEOUT = 10_000;

/** The state behind `Plugins`. It tells plugins from files, and has lifecycle calls take turns. */
export class PluginHost {
  readonly lifecycle: Lifecycle;
  readonly url: PluginsOptions['url'];
  readonly #api: PluginAPI;
  readonly #folder: PluginFolder | undefined;
  /** Settles when the last lifecycle call that was made is over. */
  #queue: Promise<unknown> = Promise.resolve();

  constructor(manager: EventManager, { timeout = DEFAULT_TIMEOUT, dir, url }: PluginsOptions) {
    this.lifecycle = new Lifecycle(manager, timeout);
    this.url = url;
    this.#api = manager.api;
    this.#folder = dir === undefined ? undefined : new PluginFolder(dir);
  }

  isRegistered(nameOrFile: unknown): nameOrFile is string {
    return isString(nameOrFile) && this.lifecycle.plugins.has(nameOrFile);
  }

  /** Makes the call after those before it, by when the plugin may have been unregistered. */
  enqueue(name: string, call: (target: RegisteredPlugin) => unknown): Promise<void> {
    const result = this.#queue.then(async () => {
      const target = this.lifecycle.plugins.get(name);
      if (!target) throw this.#unknownPluginError(name);
      await call(target);
    });
    this.#queue = result.catch(() => {});
    return result;
  }

  async fireForFile(step: Step, file: string | URL, isSilent: boolean): Promise<void> {
    const hook = `${step}_${this.#basenameOf(file)}`;
    // With no dot, no slash and no callback, it is more likely a misspelt name than a file.
    if (isString(file) && !/[./\\]/.test(file)) {
      const hooks = [`activate_${file}`, `deactivate_${file}`];
      if (!hooks.some((each) => this.#api.hasAction(each))) throw this.#unknownPluginError(file);
    }
    if (!isSilent) await this.#api.doActionAsync(hook);
  }

  addLifecycleCallback(step: Step, nameOrFile: string | URL, callback: Callback): void {
    const name = this.isRegistered(nameOrFile) ? nameOrFile : this.#basenameOf(nameOrFile);
    const hook = `${step}_${name}`;
    if (name === this.lifecycle.inSetup) {
      const problem = `this callback would outlive it. In setup, use api.addAction(${show(hook)}, …)`;
      throw usageError(problem, { plugin: name });
    }
    // These hooks have no arguments, so none can be missed.
    this.#api.addAction(hook, callback, 10, 1);
  }

  folderFor(method: string): PluginFolder {
    if (this.#folder) return this.#folder;
    const problem = 'it needs the dir option: new Plugins(api, { dir })';
    throw usageError(problem, { name: `Plugins.${method}` });
  }

  /** For what is not a registered name. Without a folder, it cannot be a file either. */
  #basenameOf(file: string | URL): string {
    if (this.#folder) return this.#folder.basenameOf(file);
    throw this.#unknownPluginError(file);
  }

  #unknownPluginError(file: string | URL): TypeError {
    const nearest = isString(file) && nearestName(file, this.lifecycle.plugins.keys(), 2);
    const advice = nearest
      ? `Did you mean ${show(nearest)}? If not, register it first`
      : "Register it first or, if it is a plugin's file, give its path and the dir option";
    const given = show(file instanceof URL ? file.href : file);
    return usageError(`${given} is not a registered plugin. ${advice}`, { name: 'Plugins' });
  }
}
