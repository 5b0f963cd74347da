import { reportGrowth, reportMemory, reportShortcodes, reportSize } from './limits.ts';
import { reportInspector, reportSpeed } from './speed.ts';
import { reportStartUp } from './start-up.ts';

const PARTS: Record<string, () => unknown> = {
  speed: reportSpeed,
  inspector: reportInspector,
  growth: reportGrowth,
  memory: reportMemory,
  size: reportSize,
  shortcodes: reportShortcodes,
  'start-up': reportStartUp,
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const unknown = chosen.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) throw new Error(`"${unknown}" is not one of ${Object.keys(PARTS).join(', ')}.`);
for (const name of chosen) await PARTS[name]!();
