import { CallbackList } from '../core/callback-list.ts';
import { invoke, type Callback } from '../core/callback.ts';
import type { Registration } from '../core/registration.ts';
import { describe, type AnyFunction } from '../core/values.ts';

/** The actions, or the filters, of `@wordpress/hooks`. */
export interface Store {
  add(hook: string, namespace: string, callback: AnyFunction, priority: number): void;
  remove(hook: string, namespace: string): unknown;
  /** Those of a hook's handlers, whoever added them. */
  namespacesOn(hook: string): string[];
}

/** Keeps the namespaces of two copies of this package apart. */
const COPY = Math.random().toString(36).slice(2, 10);
let lastSerial = 0;

function createNamespace(callback: Callback): string {
  return `hookwright/${describe(callback).replace(/[^\w.]/g, '')}/${COPY}-${++lastSerial}`;
}

/** A list that knows identity, ids and signals, mirrored by one of the package's handlers each. */
export class BridgedHook {
  readonly #name: string;
  readonly #store: Store;
  readonly #list: CallbackList;
  readonly #namespaces = new Map<Registration, string>();

  constructor(name: string, store: Store) {
    this.#name = name;
    this.#store = store;
    this.#list = new CallbackList(() => this.#mirror());
  }

  /** The list, less what has been removed through the package. */
  list(): CallbackList {
    const present = new Set(this.#store.namespacesOn(this.#name));
    for (const [registration, namespace] of this.#namespaces) {
      if (present.has(namespace)) continue;
      this.#namespaces.delete(registration);
      this.#list.remove(registration);
    }
    return this.#list;
  }

  #mirror(): void {
    for (const [registration, namespace] of this.#namespaces) {
      if (registration.key) continue;
      this.#namespaces.delete(registration);
      this.#store.remove(this.#name, namespace);
    }
    for (const registration of this.#list.held.values()) {
      if (this.#namespaces.has(registration)) continue;
      const { callback, priority } = registration;
      const namespace = createNamespace(callback);
      const handler: AnyFunction = (...args) =>
        this.#list.admit(registration)
          ? invoke(callback, args, registration.acceptedArgs)
          : args[0];
      this.#namespaces.set(registration, namespace);
      this.#store.add(this.#name, namespace, handler, priority);
    }
  }
}
