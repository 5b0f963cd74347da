import { expect } from 'chai';
import { PluginAPI } from '../../src/index.ts';
import { inspect } from '../../src/inspect/index.ts';
import { FrontPage } from '../recordings/front-page.ts';
import { Replay, scenarios } from '../recordings/scenarios.ts';
import { HotAPI } from '../support/hot-api.ts';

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
