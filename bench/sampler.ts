// A process that holds one library and one work, and takes a sample whenever it is asked to.
import { timeOnce, warmUp } from './timing.ts';
import { DIRECT, LIBRARIES, WORKS } from './works.ts';

const [workName = '', libraryName = ''] = process.argv.slice(2);
const work = WORKS[workName]!;
const loop =
  libraryName === DIRECT ? work.direct?.() : work.prepare(await LIBRARIES[libraryName]!());

if (loop) {
  const sample = work.isCold
    ? async () => 1e6 * (await timeOnce(() => loop(1)))
    : await warmUp(loop);
  process.on('message', () => void sample().then((time) => process.send!(time)));
}
process.send!(loop !== undefined);
