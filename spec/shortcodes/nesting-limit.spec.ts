import { expect } from 'chai';
import sinon from 'sinon';
import { PluginAPI, Shortcodes } from '../../src/index.ts';
import { messageOf, rejectionOf } from '../support/helpers.ts';

describe('a shortcode that renders itself', () => {
  let shortcodes: Shortcodes;
  beforeEach(() => (shortcodes = new Shortcodes()));

  it('throws an error that names the tag and the limit', () => {
    shortcodes.addShortcode('loop', () => shortcodes.doShortcode('[loop]'));
    expect(() => shortcodes.doShortcode('[loop]')).to.throw(
      RangeError,
      'Shortcodes nest deeper than 100, at "loop".',
    );
  });

  it('may nest 100 deep, also after it went deeper', () => {
    shortcodes.addShortcode('count', ({ from }) =>
      from === '1' ? 'done' : shortcodes.doShortcode(`[count from=${Number(from) - 1}]`),
    );
    expect(() => shortcodes.doShortcode('[count from=101]')).to.throw(RangeError);
    expect(shortcodes.doShortcode('[count from=100]')).to.equal('done');
  });

  it('stops even if it catches the error and tries again', () => {
    let calls = 0;
    shortcodes.addShortcode('loop', () => {
      // The bound makes this test fail rather than hang.
      if (++calls > 1000) return;
      for (let tries = 0; tries < 2; tries++) {
        try {
          shortcodes.doShortcode('[loop]');
        } catch {}
      }
    });
    shortcodes.doShortcode('[loop]');
    expect(calls).to.equal(100);
  });

  it('is not swallowed by onError if it does so through a filter', () => {
    const onError = sinon.spy();
    const api = new PluginAPI({ onError });
    api.addFilter('the_content', (text) => shortcodes.doShortcode(text));
    shortcodes.addShortcode('loop', () => api.applyFilters('the_content', '[loop]'));
    expect(() => api.applyFilters('the_content', '[loop]')).to.throw(RangeError, '"loop"');
    sinon.assert.notCalled(onError);
  });

  it('is not swallowed by the onError of the shortcodes', () => {
    const onError = sinon.spy();
    shortcodes = new Shortcodes(undefined, { onError });
    shortcodes.addShortcode('loop', () => shortcodes.doShortcode('[loop]'));
    expect(() => shortcodes.doShortcode('[loop]')).to.throw(RangeError);
    sinon.assert.notCalled(onError);
  });
});

describe('an async shortcode that renders itself', () => {
  let shortcodes: Shortcodes;
  beforeEach(() => (shortcodes = new Shortcodes(undefined, { onError: () => 'swallowed' })));
  afterEach(() => sinon.restore());

  /** Adds `[loop]`, which waits and then does this. Returns the count of its calls. */
  function addLoop(recurse) {
    const count = { calls: 0 };
    shortcodes.addShortcode('loop', async (_attributes, _content, _tag, { render }) => {
      count.calls++;
      await Promise.resolve();
      await recurse(render);
    });
    return count;
  }

  it('is stopped 100 deep, past onError', async () => {
    const count = addLoop((render) => render('[loop]'));
    expect(await messageOf(shortcodes.doShortcodeAsync('[loop]'))).to.include(
      'Shortcodes nest deeper than 100, at "loop".',
    );
    expect(count.calls).to.equal(100);
  });

  it('is stopped even if it catches the error and tries again', async () => {
    const count = addLoop((render) => render('[loop]').catch(() => render('[loop]')));
    expect(await rejectionOf(shortcodes.doShortcodeAsync('[loop]'))).to.be.instanceOf(RangeError);
    expect(count.calls).to.equal(100);
  });

  it('is stopped if it fans out', async () => {
    addLoop((render) => Promise.all([render('[loop]'), render('[loop]')]));
    expect(await messageOf(shortcodes.doShortcodeAsync('[loop]'))).to.include(
      '10000 shortcodes are unfinished, at "loop".',
    );
  });

  it('is stopped if it fans out and catches the errors', async () => {
    const count = addLoop((render) => Promise.allSettled([render('[loop]'), render('[loop]')]));
    await shortcodes.doShortcodeAsync('[loop]');
    expect(count.calls).to.equal(10_000);
  });

  it('is stopped before the stack overflows if it starts a new text at once', async () => {
    shortcodes.addShortcode('loop', () => shortcodes.doShortcodeAsync('[loop]'));
    expect(await messageOf(shortcodes.doShortcodeAsync('[loop]'))).to.include('deeper than 100');
  });

  it('is stopped if it starts a new text after an await, and a hung call keeps nobody out', async () => {
    const clock = sinon.useFakeTimers({ toFake: ['Date'] });
    shortcodes.addShortcode('loop', () => new Promise(() => {}));
    void shortcodes.doShortcodeAsync('[loop]');
    addLoop(() => shortcodes.doShortcodeAsync('[loop]'));
    expect(await messageOf(shortcodes.doShortcodeAsync('[loop]'))).to.include(
      '100000 shortcodes are unfinished, at "loop".',
    );

    clock.tick(1001);
    shortcodes.addShortcode('loop', () => 'mended');
    expect(await shortcodes.doShortcodeAsync('[loop]')).to.equal('mended');
  });

  it('leaves alone a page that overlaps it', async () => {
    shortcodes.addShortcode('count', async ({ from }, _content, _tag, { render }) => {
      await Promise.resolve();
      return from === '1' ? 'done' : render(`[count from=${Number(from) - 1}]`);
    });
    const runaway = rejectionOf(shortcodes.doShortcodeAsync('[count from=101]'));
    const page = shortcodes.doShortcodeAsync('[count from=100] [count from=100]');
    expect(await runaway).to.be.instanceOf(RangeError);
    expect(await page).to.equal('done done');
  });
});
