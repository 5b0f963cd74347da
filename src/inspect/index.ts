export { inspect, type Inspector, type InspectOptions } from './inspector.ts';
export type { Problem } from './problems/problem.ts';
export type { InspectedCall, InspectedRun } from './recording/records.ts';
export type { CallbackSummary, HookSummary, Summary } from './recording/totals.ts';
