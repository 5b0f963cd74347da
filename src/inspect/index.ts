export { findConflict } from './find-conflict.ts';
export { inspect, type Inspector, type InspectOptions } from './inspector.ts';
export type { InspectedCall, InspectedRun } from './output/runs.ts';
export type { CallbackSummary, HookSummary, Summary } from './output/summary.ts';
export type { Problem } from './problems/problem.ts';
