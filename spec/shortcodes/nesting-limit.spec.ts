import { expect } from 'chai';
import sinon from 'sinon';
import { PluginAPI, Shortcodes } from '../../src/index.ts';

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
});
