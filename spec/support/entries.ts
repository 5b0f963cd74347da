import { readFileSync } from 'node:fs';

/** All that users can import: `hookwright`, `hookwright/facades` and so on. */
export const ENTRIES = Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).exports)
  .filter((entry) => entry !== './package.json')
  .map((entry) => `hookwright${entry.slice(1)}`);
