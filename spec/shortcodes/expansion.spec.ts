import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import sinon from 'sinon';
import { EventManager, PluginAPI, Plugins, Shortcodes } from '../../src/index.ts';
import { messageOf, rejectionOf, sleep } from '../support/helpers.ts';

const error = new Error('offline');
function card(): string {
  throw error;
}

for (const method of ['doShortcode', 'doShortcodeAsync'] as const) {
  describe(`under ${method}`, () => {
    let api: PluginAPI;
    let shortcodes: Shortcodes;
    const render = async (text: string) => shortcodes[method](text);

    describe("a callback's result", () => {
      beforeEach(() => (shortcodes = new Shortcodes((api = new PluginAPI()))));

      const JUNK = {
        'a plain object': { html: '<p>' },
        'an object with no prototype': Object.create(null),
        'an object of another realm': runInNewContext('({})'),
        'an instance with no toString': new (class Card {})(),
        'an array': ['a', 'b'],
        'a typed array': new Uint8Array([60, 112]),
        'a Map': new Map(),
        'an iterator': ['a'].values(),
        'a Response': new Response('<p>'),
        'an error': error,
        'a function': card,
        'a symbol': Symbol('card'),
      };
      for (const [kind, result] of Object.entries(JUNK)) {
        it(`is refused if it is ${kind}`, async () => {
          shortcodes.addShortcode('repo', function repo() {
            return result;
          });
          expect(await messageOf(render('[repo]'))).to.include(
            `repo on "repo": a shortcode's result must be text, not`,
          );
        });
      }

      it('may be an object that has a text of its own', async () => {
        const results = [
          new URL('https://example.com/'),
          Buffer.from('é'),
          { toString: () => '<p>' },
        ];
        shortcodes.addShortcode('next', () => results.shift() as never);
        expect(await render('[next] [next] [next]')).to.equal('https://example.com/ é <p>');
      });

      for (const hook of ['pre_do_shortcode_tag', 'do_shortcode_tag']) {
        it(`is refused if ${hook} makes it an object`, async () => {
          shortcodes.addShortcode('repo', () => 'card');
          api.addFilter(hook, () => ({}));
          expect(await messageOf(render('[repo]'))).to.include(`"${hook}"`);
        });
      }
    });

    describe('onError', () => {
      let onError: sinon.SinonStub;
      beforeEach(() => {
        [api, onError] = [new PluginAPI(), sinon.stub()];
        shortcodes = new Shortcodes(api, { onError });
        shortcodes.addShortcode('repo', card);
        shortcodes.addShortcode('year', () => 2026);
      });
      afterEach(() => sinon.restore());

      it('lets the rest of the text render', async () => {
        expect(await render('a[repo]content[/repo] [year]')).to.equal('a 2026');
        sinon.assert.calledOnceWithExactly(onError, error, {
          tag: 'repo',
          name: 'card',
          plugin: undefined,
        });
      });

      it('gives the text of the shortcode if it returns a string', async () => {
        onError.onFirstCall().returns('(unavailable)').onSecondCall().returns(1);
        expect(await render('[repo]|[repo]')).to.equal('(unavailable)|');
      });

      it('is told the plugin', async () => {
        class RepoCard {
          static getShortcodes() {
            return { repo: 'render' };
          }
          render() {
            throw error;
          }
        }
        const plugins = new Plugins(new EventManager(api, { shortcodes }));
        plugins.register({ name: 'github', subscribers: [RepoCard] });
        await plugins.activate('github');
        await render('[repo]');
        sinon.assert.calledOnceWithExactly(onError, error, {
          tag: 'repo',
          name: 'RepoCard.render',
          plugin: 'github',
        });
      });

      it('is given a result that is not text', async () => {
        shortcodes.addShortcode('repo', () => ({}) as never);
        expect(await render('[repo]')).to.equal('');
        sinon.assert.calledOnceWithMatch(onError, sinon.match.instanceOf(TypeError));
      });

      it('keeps what stands around a nested shortcode that fails', async () => {
        shortcodes.addShortcode('box', (_attributes, content) => shortcodes[method](content));
        expect(await render('[box]a[repo]b[/box]')).to.equal('ab');
        sinon.assert.calledOnce(onError);
      });

      it('keeps its text from do_shortcode_tag, which might cache it', async () => {
        const filter = sinon.spy();
        api.addFilter('do_shortcode_tag', filter);
        await render('[repo]');
        sinon.assert.notCalled(filter);
      });

      it("is not given a filter's error", async () => {
        api.addFilter('do_shortcode_tag', card);
        expect(await rejectionOf(render('[year]'))).to.equal(error);
      });

      it('fails the text if it throws', async () => {
        onError.throws(error);
        expect(await rejectionOf(render('[repo]'))).to.equal(error);
      });

      it('has its rejection logged', async () => {
        const log = sinon.stub(console, 'error');
        const failure = new Error('the log is full');
        onError.rejects(failure);
        await render('[repo]');
        await sleep(0);
        sinon.assert.calledOnceWithExactly(log, '%s', 'card on "repo": onError failed.', failure);
      });

      it('of the API is not involved', async () => {
        shortcodes = new Shortcodes(new PluginAPI({ onError }));
        shortcodes.addShortcode('repo', card);
        expect(await rejectionOf(render('[repo]'))).to.equal(error);
        sinon.assert.notCalled(onError);
      });
    });
  });
}
