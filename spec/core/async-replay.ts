import { Replay, type Step } from '../recordings/scenarios.ts';

/** Plays a scenario with async callbacks, and awaits each hook that it fires. */
export class AsyncReplay extends Replay {
  async playAsync(steps: Step[]) {
    for (const step of steps) {
      if (step[0] === 'do') await this.api.doActionAsync(step[1], ...step[2]);
      else if (step[0] !== 'apply') this.play([step]);
      else this.trace.push(`apply=${await this.api.applyFiltersAsync(step[1], ...step[2])}`);
    }
    return this.trace;
  }

  protected override async playBody(steps: Step[], result: string) {
    await this.playAsync(steps);
    return result;
  }
}
