import { expect } from 'chai';
import sinon from 'sinon';
import { HookTimeoutError, PluginAPI, Shortcodes } from '../../src/index.ts';
import { messageOf, rejectionOf, sleep } from '../support/helpers.ts';

/** The reasons of the rejections that this work leaves unhandled. */
async function unhandledBy(work: () => unknown) {
  const listener = sinon.spy();
  process.prependListener('unhandledRejection', listener);
  await work();
  await sleep(0);
  process.off('unhandledRejection', listener);
  return listener.args.map(([reason]) => reason);
}

describe('doShortcodeAsync', () => {
  let shortcodes: Shortcodes;
  beforeEach(() => (shortcodes = new Shortcodes()));

  it('awaits each callback before it calls the next', async () => {
    const events: string[] = [];
    shortcodes.addShortcode('repo', async ({ name }) => {
      events.push(`start ${name}`);
      await sleep(0);
      events.push(`end ${name}`);
      return name;
    });
    expect(await shortcodes.doShortcodeAsync('[repo name=a], [repo name=b]')).to.equal('a, b');
    expect(events).to.deep.equal(['start a', 'end a', 'start b', 'end b']);
  });

  it('keeps the contexts of overlapping pages apart, also in nested text', async () => {
    shortcodes.addShortcode(
      'language',
      (_attributes, _content, _tag, call) => call.context.language,
    );
    shortcodes.addShortcode('box', async (_attributes, content, _tag, { context, render }) => {
      await sleep(context.delay);
      return `(${await render(content)})`;
    });
    const text = '[box][language][/box] [language]';
    const pages = await Promise.all([
      shortcodes.doShortcodeAsync(text, { language: 'en', delay: 5 }),
      shortcodes.doShortcodeAsync(text, { language: 'fr', delay: 0 }),
    ]);
    expect(pages).to.deep.equal(['(en) en', '(fr) fr']);
  });

  it('gives a signal that is not aborted where there is no timeout', async () => {
    shortcodes.addShortcode(
      'repo',
      (_attributes, _content, _tag, call) => `${call.signal.aborted}`,
    );
    expect(await shortcodes.doShortcodeAsync('[repo]')).to.equal('false');
  });

  it('applies the filters to the awaited result', async () => {
    const api = new PluginAPI();
    api.addFilter('do_shortcode_tag', (output) => `<p>${output}</p>`);
    shortcodes = new Shortcodes(api);
    shortcodes.addShortcode('repo', async () => 'card');
    expect(await shortcodes.doShortcodeAsync('[repo]')).to.equal('<p>card</p>');
  });

  it("rejects with a callback's own error", async () => {
    const error = new Error('offline');
    shortcodes.addShortcode('repo', () => Promise.reject(error));
    expect(await rejectionOf(shortcodes.doShortcodeAsync('[repo]'))).to.equal(error);
  });

  it('does not call onError for a text that onError has started', async () => {
    const retries: Promise<unknown>[] = [];
    shortcodes = new Shortcodes(undefined, {
      onError: () =>
        retries.length < 5 && retries.push(messageOf(shortcodes.doShortcodeAsync('[repo]'))),
    });
    shortcodes.addShortcode('repo', () => Promise.reject(new Error('down')));
    await shortcodes.doShortcodeAsync('[repo]');
    expect(await retries[0]).to.equal('down');
  });

  it('rejects what is not a text', async () => {
    expect(await messageOf(shortcodes.doShortcodeAsync(null as never))).to.equal(
      'text must be a string, not null.',
    );
  });

  it('leaves no rejection unhandled if a callback never awaits one of its texts', async () => {
    shortcodes.addShortcode('repo', () => Promise.reject(new Error('offline')));
    shortcodes.addShortcode('pair', async (_attributes, _content, _tag, { render }) => {
      const [left, right] = [render('[repo]'), render('[repo]')];
      return (await left) + (await right);
    });
    expect(
      await unhandledBy(() => rejectionOf(shortcodes.doShortcodeAsync('[pair]'))),
    ).to.deep.equal([]);
  });
});

describe('the timeout of shortcodes', () => {
  let clock: sinon.SinonFakeTimers;
  let shortcodes: Shortcodes;
  const after = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
  beforeEach(() => {
    clock = sinon.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    shortcodes = new Shortcodes(undefined, { timeout: 100 });
  });
  afterEach(() => clock.restore());

  async function errorOf(text: string) {
    const rejection = rejectionOf(shortcodes.doShortcodeAsync(text));
    await clock.runAllAsync();
    return rejection;
  }

  it('fails a slow callback with a HookTimeoutError whose hook is the tag', async () => {
    shortcodes.addShortcode('repo', async function card() {
      await after(101);
    });
    const error = await errorOf('[repo]');
    expect(error).to.be.instanceOf(HookTimeoutError);
    expect(error).to.include({ hook: 'repo', callbackName: 'card' });
  });

  it('limits each callback, not the whole text, and leaves no timer', async () => {
    shortcodes.addShortcode('repo', () => after(60).then(() => 'card'));
    const page = shortcodes.doShortcodeAsync('[repo] [repo]');
    await clock.tickAsync(120);
    expect(await page).to.equal('card card');
    expect(clock.countTimers()).to.equal(0);
  });

  it('aborts the signal with that error, and is not outrun by what the abort rejects', async () => {
    let reason;
    shortcodes.addShortcode('repo', (_attributes, _content, _tag, { signal }) => {
      return new Promise((_resolve, reject) => {
        signal.addEventListener('abort', () => {
          reason = signal.reason;
          reject(new Error('aborted'));
        });
      });
    });
    expect(await errorOf('[repo]')).to.equal(reason);
  });

  it('has aborted a signal that is first read afterwards', async () => {
    const callback = sinon.spy((..._args) => after(101));
    shortcodes.addShortcode('repo', callback as never);
    await errorOf('[repo]');
    expect(callback.firstCall.args[3].signal.aborted).to.equal(true);
  });

  it('renders no more shortcodes for a callback that has timed out', async () => {
    const inner = sinon.spy();
    shortcodes.addShortcode('inner', inner);
    shortcodes.addShortcode('repo', async (_attributes, content, _tag, { render }) => {
      await after(101);
      return render(content);
    });
    await errorOf('[repo][inner][/repo]');
    sinon.assert.notCalled(inner);
  });
});

describe('doShortcode', () => {
  it('gives a callback no fourth argument', () => {
    const shortcodes = new Shortcodes();
    const callback = sinon.spy();
    shortcodes.addShortcode('repo', callback);
    shortcodes.doShortcode('[repo]');
    sinon.assert.calledOnceWithExactly(callback, {}, '', 'repo');
  });

  it('refuses a promise, and leaves no rejection unhandled', async () => {
    const shortcodes = new Shortcodes();
    shortcodes.addShortcode('repo', async function card() {
      throw new Error('offline');
    });
    const unhandled = await unhandledBy(() =>
      expect(() => shortcodes.doShortcode('[repo]')).to.throw(
        TypeError,
        'card on "repo": returned a promise. Render with doShortcodeAsync().',
      ),
    );
    expect(unhandled).to.deep.equal([]);
  });
});
