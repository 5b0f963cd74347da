// A process that holds one column of one work, and takes a sample whenever it is asked to.
import { timeTurns, warmUp } from './timing.ts';
import { ALL_WORKS } from './works/index.ts';

const [workName = '', column = ''] = process.argv.slice(2);
const work = ALL_WORKS[workName]!;
const loop = await work.columns[column]!();
const turns = work.isCold ? 1 : await warmUp(loop);

process.on('message', () => void timeTurns(loop, turns).then((time) => process.send!(time)));
process.send!('ready');
