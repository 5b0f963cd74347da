import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import { Action, Hook, Shortcode, toSource } from '../../src/index.ts';

describe('toSource', () => {
  it('gives the lines that addSubscriber would run', () => {
    class Cache {
      static actions = { save: 'clear', init: { method: 'boot', once: true } };
      static boot() {}
      clear() {}
      @Shortcode('cache')
      @Hook('both', 5)
      both() {}
    }
    expect(toSource(Cache).split('\n')).to.deep.equal([
      "api.addAction('save', [this, 'clear'], 10, 1);",
      "api.addAction('init', [Cache, 'boot'], { priority: 10, acceptedArgs: 1, once: true });",
      "api.addAction('both', [this, 'both'], 5, Infinity);",
      "api.addFilter('both', [this, 'both'], 5, Infinity);",
      "shortcodes.addShortcode('cache', [this, 'both']);",
    ]);
  });

  const NAMES = { 'an anonymous default export': 'default', 'a static name()': () => 'seo' };
  for (const [cause, name] of Object.entries(NAMES)) {
    it(`calls a class Subscriber if it has no usable name, as with ${cause}`, () => {
      class Nameless {
        static action__init() {}
      }
      Object.defineProperty(Nameless, 'name', { value: name });
      expect(toSource(Nameless)).to.equal(
        "api.addAction('init', [Subscriber, 'action__init'], 10, Infinity);",
      );
    });
  }

  it('keeps any hook name as text', () => {
    const hook = `it's "\\" \\' \n</script>\u2028\u009b`;
    const source = toSource(Action(hook)(function boot() {}));
    expect(
      runInNewContext(source, { boot: 1, api: { addAction: (name: string) => name } }),
    ).to.equal(hook);
    expect(source).not.to.contain('</');
    expect(source).not.to.contain('\u009b');
  });
});
