import type { Engine } from '../../core/engine.ts';
import type { Observer } from '../../core/extensions.ts';

const observersOf = new WeakMap<Engine, readonly Required<Observer>[]>();

/** An engine has one observer, which here stands for several. Returns a function that stops this one. */
export function observe(engine: Engine, observer: Required<Observer>): () => void {
  function setObservers(all: readonly Required<Observer>[]): void {
    observersOf.set(engine, all);
    const several: Observer = {
      captureCallSite: (entry) => all[0]!.captureCallSite(entry),
      changed: (registration) => all.forEach((each) => each.changed(registration)),
      missed: (...removal) => all.forEach((each) => each.missed(...removal)),
      runStarted: (run) => all.forEach((each) => each.runStarted(run)),
      runFinished: (run) => all.forEach((each) => each.runFinished(run)),
    };
    engine.observer = all.length > 1 ? several : all[0];
  }
  setObservers([...(observersOf.get(engine) ?? []), observer]);
  return () => setObservers(observersOf.get(engine)!.filter((other) => other !== observer));
}
