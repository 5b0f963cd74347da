import { readFileSync } from 'node:fs';

/** Hooks and callbacks are indexes into the recording's lists. Questions end with their answer. */
type RecordedStep =
  | ['add', hook: number, callback: number, priority: number, acceptedArgs: number]
  | ['remove', hook: number, callback: number, priority: number, answer: boolean]
  | ['removeAll', hook: number, priority: number | null]
  | ['apply' | 'do', hook: number, argumentCount: number, calls?: RecordedCall[]]
  | ['has', hook: number, callback: number | null, answer: number | boolean]
  | ['didAction', hook: number, answer: number]
  | ['doing', hook: number, answer: boolean]
  | ['current', hook: number];
type RecordedCall = [callback: number, steps?: RecordedStep[]];

interface Recording {
  hooks: string[];
  callbacks: ('function' | 'method' | 'static')[];
  steps: RecordedStep[];
}

export type Fn = (...args: number[]) => number;
export type PageCallback = Fn | [Record<'run', Fn>, 'run'];

/** What the request is played on: a `PluginAPI`, or a peer behind the same names. */
export interface Engine {
  addFilter(hook: string, callback: PageCallback, priority: number, acceptedArgs: number): unknown;
  removeFilter(hook: string, callback: PageCallback, priority: number): unknown;
  removeAllFilters(hook: string, priority?: number): unknown;
  applyFilters(hook: string, ...args: number[]): unknown;
  doAction(hook: string, ...args: number[]): unknown;
  hasFilter(hook: string, callback?: PageCallback): unknown;
  didAction(hook: string): unknown;
  doingFilter(hook: string): unknown;
  currentFilter(): unknown;
}

export interface Tally {
  /** Callback calls that came where WordPress made them. */
  calls: number;
  /** Callback calls that WordPress did not make there. */
  strayCalls: number;
  /** Runs that left out a callback or gave a wrong value. */
  wrongRuns: number;
  wrongAnswers: number;
}

/** Every step has one shape, so that the replay adds little to what a benchmark times. */
interface Step {
  hook: string;
  isFilter: boolean;
  /** How many arguments a run has; -1 for the other steps. */
  count: number;
  calls: Call[];
  recorded: RecordedStep;
}
type Call = { callback: number; steps: Step[] };

export const recording = JSON.parse(
  readFileSync('spec/recordings/front-page.json', 'utf8'),
) as Recording;

const NO_CALLS: Call[] = [];
const ARGUMENTS = Array.from({ length: 10 }, (_, count) => [...Array(count).keys()]);

function doAction(engine: Engine, { hook, count }: Step): void {
  if (count === 1) engine.doAction(hook, 0);
  else if (count === 0) engine.doAction(hook);
  else engine.doAction(hook, ...ARGUMENTS[count]!);
}

/** Replays one real request of WordPress, and tallies where an engine departs from it. */
export class FrontPage {
  readonly #hooks: string[];
  readonly #callbacks: PageCallback[];
  readonly #steps: Step[];
  readonly #runs: Step[] = [];
  readonly #bareRuns = new Map<string, Step>();
  #engine!: Engine;
  #tally!: Tally;
  #expected = NO_CALLS;
  #made = 0;

  /** `define` makes the function of callback `index`, which must return `called(index)`. */
  constructor(
    hooks: string[] = recording.hooks,
    define = (called: (index: number) => number, index: number): Fn =>
      () =>
        called(index),
  ) {
    const called = (index: number): number => this.#called(index);
    this.#hooks = hooks;
    this.#callbacks = recording.callbacks.map((kind, index) => {
      const run = define(called, index);
      if (kind === 'function') return run;
      return [Object.assign(kind === 'static' ? () => {} : {}, { run }), 'run'];
    });
    this.#steps = this.#prepare(recording.steps);
  }

  /** The whole request: adds, removals, nested runs and questions. */
  serve(engine: Engine): Tally {
    this.#start(engine);
    this.#play(this.#steps);
    return this.#tally;
  }

  /** Only its runs, one after another, with the callbacks as they are. Counts the calls. */
  fireRuns(engine: Engine): number {
    this.#start(engine);
    this.#play(this.#runs);
    return this.#tally.strayCalls;
  }

  #start(engine: Engine): void {
    this.#engine = engine;
    this.#tally = { calls: 0, strayCalls: 0, wrongRuns: 0, wrongAnswers: 0 };
  }

  #prepare(steps: RecordedStep[]): Step[] {
    return steps.map((recorded) => {
      const hook = this.#hooks[recorded[1]]!;
      const isFilter = recorded[0] === 'apply';
      const step = (count: number, calls: Call[]): Step => ({
        hook,
        isFilter,
        count,
        calls,
        recorded,
      });
      if (recorded[0] !== 'apply' && recorded[0] !== 'do') return step(-1, NO_CALLS);
      // Equal runs share a step, as they share a call site in a program. It spares the CPU's cache.
      const key = recorded.slice(0, 3).join();
      const bare = this.#bareRuns.get(key) ?? step(recorded[2], NO_CALLS);
      this.#bareRuns.set(key, bare);
      this.#runs.push(bare);
      const calls = recorded[3]?.map(([callback, nested = []]) => ({
        callback,
        steps: this.#prepare(nested),
      }));
      return calls?.length ? step(recorded[2], calls) : bare;
    });
  }

  /** Written for speed, with a call site for each common count: a benchmark times this too. */
  #play(steps: Step[]): void {
    const engine = this.#engine;
    const [expected, made] = [this.#expected, this.#made];
    for (let i = 0; i < steps.length; i++) {
      const step = steps[i]!;
      const { hook, count, calls } = step;
      if (this.#expected !== calls) this.#expected = calls;
      this.#made = 0;
      let value: unknown;
      if (step.isFilter) {
        if (count === 3) value = engine.applyFilters(hook, 0, 1, 2);
        else if (count === 2) value = engine.applyFilters(hook, 0, 1);
        else if (count === 1) value = engine.applyFilters(hook, 0);
        else if (count === 4) value = engine.applyFilters(hook, 0, 1, 2, 3);
        else value = engine.applyFilters(hook, ...ARGUMENTS[count]!);
      } else {
        if (count >= 0) doAction(engine, step);
        else if (!this.#changeOrAsk(step)) this.#tally.wrongAnswers++;
        value = this.#made;
      }
      if (value !== calls.length) this.#tally.wrongRuns++;
    }
    this.#expected = expected;
    this.#made = made;
  }

  /** Returns how many calls the run has made, which a filter's caller must then get. */
  #called(index: number): number {
    const call = this.#made < this.#expected.length ? this.#expected[this.#made] : undefined;
    if (call?.callback === index) {
      this.#tally.calls++;
      this.#made++;
      if (call.steps.length) this.#play(call.steps);
    } else {
      this.#tally.strayCalls++;
    }
    return this.#made;
  }

  /** Returns whether the answer, if there is one, is WordPress's. */
  #changeOrAsk({ hook, recorded: step }: Step): boolean {
    const engine = this.#engine;
    switch (step[0]) {
      case 'add':
        engine.addFilter(hook, this.#callbacks[step[2]]!, step[3], step[4]);
        return true;
      case 'remove':
        return engine.removeFilter(hook, this.#callbacks[step[2]]!, step[3]) === step[4];
      case 'removeAll':
        engine.removeAllFilters(hook, step[2] ?? undefined);
        return true;
      case 'has':
        if (step[2] === null) return engine.hasFilter(hook) === step[3];
        return engine.hasFilter(hook, this.#callbacks[step[2]]) === step[3];
      case 'didAction':
        return engine.didAction(hook) === step[2];
      case 'doing':
        return engine.doingFilter(hook) === step[2];
      default:
        return engine.currentFilter() === hook;
    }
  }
}
