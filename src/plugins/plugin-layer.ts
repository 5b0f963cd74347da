import type { Layer } from '../core/extensions.ts';
import { toLayer, type Interceptor } from '../core/interceptor.ts';
import type { PluginIdentity } from '../core/registration.ts';
import { isThenable } from '../validation/values.ts';

type Outcome = { readonly hasFailed: boolean; readonly value: unknown };

/** A plugin's interceptor. If it fails by itself or changes the result, the plugin is to blame. */
export function toPluginLayer(interceptor: Interceptor, plugin: PluginIdentity): Layer {
  // Like its callbacks, a plugin's interceptors count as added when it was registered.
  const layer = toLayer(interceptor, plugin.rank);
  return {
    rank: layer.rank,
    plugin,
    wrap(run, call, next) {
      if (plugin.isOff) return next();
      let inner: Outcome | undefined;
      const watchedNext = (): unknown => watch(next, run.isAsync, (outcome) => (inner = outcome));
      const blame = ({ hasFailed, value }: Outcome): void => {
        const isPassedOn = hasFailed ? inner?.hasFailed : inner && Object.is(inner.value, value);
        if (!isPassedOn) (run.culprits ??= new Map()).set(call, plugin.name);
      };
      return watch(() => layer.wrap(run, call, watchedNext), run.isAsync, blame);
    },
  };
}

function watch(work: () => unknown, isAsync: boolean, see: (outcome: Outcome) => void): unknown {
  const succeed = (value: unknown): unknown => {
    see({ hasFailed: false, value });
    return value;
  };
  const fail = (error: unknown): never => {
    see({ hasFailed: true, value: error });
    throw error;
  };
  try {
    const result = work();
    const isPending = isAsync && isThenable(result);
    return isPending ? Promise.resolve(result).then(succeed, fail) : succeed(result);
  } catch (error) {
    return fail(error);
  }
}
