import { expect } from 'chai';
import { PluginAPI } from '../../src/index.ts';
import { inspect } from '../../src/inspect/index.ts';
import { FrontPage } from '../recordings/front-page.ts';
import { Replay, scenarios, type Scenario } from '../recordings/scenarios.ts';
import { createAsyncContext } from '../support/async-context.ts';
import { HotAPI } from '../support/hot-api.ts';
import { AsyncReplay } from './async-replay.ts';

const rethrow = (error: unknown) => {
  throw error;
};

const ENGINES: Record<string, () => PluginAPI> = {
  'in the plain loop': () => new PluginAPI({ compile: false }),
  'on hot hooks': () => new HotAPI(),
  'on hot hooks with onError': () => new HotAPI({ onError: rethrow }),
  'on hot hooks with no generated code': () => new HotAPI({ compile: false }),
  'while inspected': () => {
    const api = new PluginAPI();
    inspect(api);
    return api;
  },
};

describe('PluginAPI beside real WordPress', () => {
  for (const [how, create] of Object.entries(ENGINES)) {
    it(`gives the traces of all 500 scenarios ${how}`, () => {
      expect(scenarios).to.have.length(500);
      for (const { name, bodies, steps, trace } of scenarios) {
        expect(new Replay(create(), bodies).play(steps), `scenario ${name}`).to.deep.equal(trace);
      }
    });

    it(`serves the front page with the same calls, order and answers ${how}`, () => {
      const tally = new FrontPage().serve(create());
      expect(tally).to.deep.equal({ calls: 1482, strayCalls: 0, wrongRuns: 0, wrongAnswers: 0 });
    });
  }

  it('really runs generated code on the hot hooks', () => {
    const api = new HotAPI();
    new FrontPage().serve(api);
    expect(api.hotRuns).to.be.above(600);
  });
});

describe('async runs beside real WordPress', () => {
  const asyncContext = createAsyncContext();

  /** An async run skips a callback that has been removed, where WordPress may still call it. */
  const withoutRemovals = scenarios.filter(({ bodies }) =>
    Object.values(bodies)
      .flatMap((calls) => calls.flat())
      .every((step) => !step[0].startsWith('remove')),
  );
  const play = (api: PluginAPI, { bodies, steps }: Scenario) =>
    new AsyncReplay(api, bodies).playAsync(steps);

  it('give the traces of the scenarios in which no callback removes one', async () => {
    expect(withoutRemovals.length).to.be.above(20);
    for (const scenario of withoutRemovals) {
      const trace = await play(new PluginAPI({ asyncContext }), scenario);
      expect(trace, `scenario ${scenario.name}`).to.deep.equal(scenario.trace);
    }
  });

  it('give the same traces on hot hooks as on cold ones, in all 500 scenarios', async () => {
    let hotRuns = 0;
    for (const scenario of scenarios) {
      const api = new HotAPI({ asyncContext });
      const cold = await play(new PluginAPI({ asyncContext }), scenario);
      expect(await play(api, scenario), `scenario ${scenario.name}`).to.deep.equal(cold);
      hotRuns += api.hotRuns;
    }
    expect(hotRuns).to.be.above(500);
  });
});
