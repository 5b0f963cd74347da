import { getDeclarations } from '../../src/index.ts';

/** A subscriber's declarations, each as `kind hook method priority acceptedArgs`. */
export function declared(...args: Parameters<typeof getDeclarations>) {
  return getDeclarations(...args).map(
    ({ kind, hook, method, priority, acceptedArgs, isStatic }) =>
      `${kind} ${hook} ${isStatic ? 'static ' : ''}${method} ${priority} ${acceptedArgs}`,
  );
}
