import type { Layer } from '../core/extensions.ts';
import { toLayer, type Interceptor } from '../core/interceptor.ts';
import type { PluginIdentity } from '../core/registration.ts';
import { isThenable } from '../validation/values.ts';

const FAILED = /* @__PURE__ */ Symbol('failed');

/** A plugin's interceptor. If it fails by itself or changes the result, the plugin is to blame. */
export function toPluginLayer(interceptor: Interceptor, plugin: PluginIdentity): Layer {
  // Like its callbacks, a plugin's interceptors count as added when it was registered.
  const layer = toLayer(interceptor, plugin.rank);
  const wrap: Layer['wrap'] = (run, call, next) => {
    if (plugin.isOff) return next();
    const inner: unknown[] = [];
    const watchedNext = (): unknown => watch(next, run.isAsync, (outcome) => inner.push(outcome));
    const blame = (outcome: unknown): void => {
      if (!inner.includes(outcome)) (run.culprits ??= new Map()).set(call, plugin.name);
    };
    return watch(() => layer.wrap(run, call, watchedNext), run.isAsync, blame);
  };
  return { rank: layer.rank, plugin, wrap };
}

/** Does the work. `see` is given its result or `FAILED`, before the caller has that. */
function watch(work: () => unknown, isAsync: boolean, see: (outcome: unknown) => void): unknown {
  let result: unknown = FAILED;
  try {
    result = work();
    return isAsync && isThenable(result) ? (result = Promise.resolve(result)) : result;
  } finally {
    if (isAsync && result instanceof Promise) result.then(see, () => see(FAILED));
    else see(result);
  }
}
