import { expect } from 'chai';
import { EventManager, getDeclarations, Shortcode, Shortcodes } from '../../src/index.ts';
import { declared } from '../support/declared.ts';

describe('static getShortcodes()', () => {
  class Boxes {
    static getShortcodes() {
      return { box: 'render' };
    }
    render({ color }, content, tag) {
      return `<${tag} class="${color}">${content}</${tag}>`;
    }
  }

  let shortcodes: Shortcodes;
  let manager: EventManager;
  beforeEach(() => {
    shortcodes = new Shortcodes();
    manager = new EventManager(undefined, { shortcodes });
  });

  for (const [form, subscriber] of Object.entries({ class: Boxes, instance: new Boxes() })) {
    it(`makes a subscriber of any ${form}, whose methods get every argument`, () => {
      manager.addSubscriber(subscriber);
      expect(shortcodes.doShortcode('[box color=red]a[/box]')).to.equal('<box class="red">a</box>');
    });

    it(`has its tags removed with the ${form}`, () => {
      manager.addSubscriber(subscriber);
      manager.removeSubscriber(subscriber);
      expect(shortcodes.shortcodeExists('box')).to.equal(false);
    });
  }

  it('declares what @Shortcode does', () => {
    class Decorated {
      @Shortcode('box') render() {}
    }
    expect(getDeclarations(Boxes)).to.deep.equal(getDeclarations(Decorated));
  });

  it('is not itself hooked by allMethods', () => {
    expect(declared(Boxes, { allMethods: true })).to.deep.equal([
      'shortcode box render 10 Infinity',
    ]);
  });

  it('must be static', () => {
    class Cards {
      getShortcodes() {
        return { card: 'render' };
      }
      render() {}
    }
    expect(() => manager.addSubscriber(new Cards())).to.throw('getShortcodes() must be static');
  });

  const BAD_MAPS = [
    [{ 'a b': 'render' }, 'must be a name without spaces'],
    [{ box: ['render', 20] }, `Cards on "box": method must be a method's name, not an array.`],
    [{ box: 'rendre' }, 'Cards.rendre on "box": there is no such method.'],
  ] as const;
  for (const [map, message] of BAD_MAPS) {
    it(`refuses ${JSON.stringify(map)}`, () => {
      class Cards {
        static getShortcodes = () => map;
        render() {}
      }
      expect(() => manager.addSubscriber(Cards)).to.throw(TypeError, message);
    });
  }
});
