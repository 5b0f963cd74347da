// A process that holds one column of one work, and takes a sample whenever it is asked to.
import { timeTurns, warmUp } from './timing.ts';
import { ALL_WORKS } from './works/index.ts';

const [workName = '', column = ''] = process.argv.slice(2);
const work = ALL_WORKS[workName]!;
const loop = await work.columns[column]!();
const turns = work.isCold ? 1 : await warmUp(loop);

async function sample(): Promise<void> {
  const time = work.isCold ? await loop(turns) : await timeTurns(loop, turns);
  process.send!(time as number);
}

process.on('message', () => void sample());
process.send!('ready');
