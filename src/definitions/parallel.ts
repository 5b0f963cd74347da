import { namesOf, targetsOf } from '../core/ordering/constraints.ts';
import type { Registration } from '../core/registration.ts';
import { DepthError } from '../core/run/depth-error.ts';
import type { Run } from '../core/run/run.ts';
import type { Call } from '../core/schedule.ts';
import { describePlace, show } from '../validation/messages.ts';

/** An error that `onError` has not dealt with. */
interface Failure {
  readonly error: unknown;
  readonly registration: Registration;
}

type Outcome = Promise<Failure | undefined>;

/** For each name, one promise that settles once all the calls under that name have. */
type Barriers = Map<string, Promise<unknown>>;

/** Makes the calls of one priority side by side. All of them settle before anything is thrown. */
export async function runInParallel(run: Run, first: Call): Promise<void> {
  const calls = [first];
  while (!run.isAtEndOfPriority) calls.push(run.next()!);

  // The calls are in run order, so whatever one must follow has its outcome by then.
  const named: Barriers = new Map();
  const listingAsBefore: Barriers = new Map();
  const outcomes = calls.map((call) => {
    const { registration } = call;
    const names = namesOf(registration);
    const barriers = [
      ...targetsOf(registration, 'after').flatMap((name) => named.get(name) ?? []),
      ...names.flatMap((name) => listingAsBefore.get(name) ?? []),
    ];
    const outcome =
      barriers.length > 0
        ? Promise.all(barriers).then(() => makeCall(run, call))
        : makeCall(run, call);
    addToBarriers(named, names, outcome);
    addToBarriers(listingAsBefore, targetsOf(registration, 'before'), outcome);
    return outcome;
  });

  const failures = (await Promise.all(outcomes)).filter((failure) => failure !== undefined);
  if (failures.length > 0) throw errorFor(run, failures);
}

function addToBarriers(barriers: Barriers, names: readonly string[], outcome: Outcome): void {
  for (const name of names) barriers.set(name, Promise.all([barriers.get(name), outcome]));
}

async function makeCall(run: Run, planned: Call): Outcome {
  const call = run.claim(planned);
  if (call === undefined) return undefined;
  const withinRun = (work: () => unknown): unknown => run.context.stack.within(run.frame!, work);
  try {
    run.succeed(call, await withinRun(() => run.call(call)));
  } catch (error) {
    try {
      withinRun(() => run.fail(call, error));
    } catch (unhandled) {
      return { error: unhandled, registration: call.registration };
    }
  }
  return undefined;
}

function errorFor(run: Run, failures: readonly Failure[]): unknown {
  const errors = failures.map(({ error }) => error);
  const runaway = errors.find((error) => error instanceof DepthError);
  if (runaway) return runaway;
  // A single error that went through `onError` reaches the caller as it does on any other hook.
  if (run.context.onError && errors.length === 1) return errors[0];

  const names = failures.map(({ registration }) =>
    describePlace({ ...registration.where, hook: undefined }),
  );
  const error = new AggregateError(errors, `${names.join(', ')} failed on ${show(run.hook)}.`);
  if (failures.some((each) => run.isFatal(each.error, each.registration))) run.markFatal(error);
  return error;
}
