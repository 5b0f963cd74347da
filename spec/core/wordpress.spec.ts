import { expect } from 'chai';
import { PluginAPI } from '../../src/index.ts';
import { FrontPage } from '../recordings/front-page.ts';
import { Replay, scenarios } from '../recordings/scenarios.ts';

describe('PluginAPI beside real WordPress', () => {
  it('has all 500 recorded scenarios to replay', () => {
    expect(scenarios).to.have.length(500);
  });

  for (const { name, bodies, steps, trace } of scenarios) {
    it(`gives the trace of scenario ${name}`, () => {
      expect(new Replay(new PluginAPI(), bodies).play(steps)).to.deep.equal(trace);
    });
  }

  it('serves the front page with the same calls, order and answers', () => {
    expect(new FrontPage().serve(new PluginAPI())).to.deep.equal({
      calls: 1482,
      strayCalls: 0,
      wrongRuns: 0,
      wrongAnswers: 0,
    });
  });
});
