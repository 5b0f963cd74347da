export { findConflict } from './find-conflict.ts';
export { inspect, type Inspector, type InspectOptions } from './inspector.ts';
export type { Problem } from './problems/problem.ts';
export type { InspectedCall, InspectedRun } from './runs.ts';
export type { CallbackSummary, HookSummary, Summary } from './summary.ts';
