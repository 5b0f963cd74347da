import { expect } from 'chai';
import sinon from 'sinon';
import {
  Actions,
  Filters,
  getDefaultEventManager,
  setDefaultEventManager,
} from '../../src/facades/index.ts';
import { EventManager } from '../../src/index.ts';

let built: number;

class Content {
  static shout = (text: string) => text.toUpperCase();
  constructor() {
    built++;
  }
  theContent(text: string) {
    return `<p>${text}</p>`;
  }
  join(...parts: string[]) {
    return parts.join('');
  }
  filter__not_asked_for() {}
}

describe('Actions and Filters', () => {
  beforeEach(() => {
    built = 0;
    setDefaultEventManager(new EventManager());
  });

  it('add, fire and remove on the default manager, with all arguments by default', () => {
    const spy = sinon.spy();
    Actions.add('save', spy, 0);
    getDefaultEventManager().api.doAction('save', 1, 2);
    Actions.do('save', 3);
    expect(spy.args).to.deep.equal([[1, 2], [3]]);
    expect(Actions.exists('save')).to.equal(true);
    expect(Actions.exists('save', spy)).to.equal(true);
    expect(Actions.remove('save', spy, 0)).to.equal(true);
    expect(Actions.exists('save')).to.equal(false);
  });

  it('build a class lazily, once for all its hooks', () => {
    Filters.add('the_content', Content);
    Filters.add('the_content', Content);
    Filters.add('the_content', [Content, 'shout'], 20);
    Filters.add('joined', [Content, 'join'], 10, 2);
    expect(Filters.exists('the_content', Content)).to.equal(true);
    expect(Filters.exists('not_asked_for')).to.equal(false);
    expect(built).to.equal(0);
    expect(Filters.apply('the_content', 'a')).to.equal('<P>A</P>');
    expect(Filters.apply('joined', 'a', 'b', 'c')).to.equal('ab');
    expect(built).to.equal(1);
  });

  it('list and remove a class as it was given, and can add it again', () => {
    Filters.add('the_content', String);
    Filters.add('the_content', Content);
    expect(Filters.getCallbacks('the_content').map(({ callback }) => callback)).to.deep.equal([
      String,
      [Content, 'theContent'],
    ]);
    expect(Filters.remove('the_content', [Content, 'theContent'])).to.equal(true);
    expect(Filters.remove('the_content', [Content, 'theContent'])).to.equal(false);
    Filters.add('the_content', Content);
    expect(Filters.apply('the_content', 'a')).to.equal('<p>a</p>');
  });

  it('call a class through no stand-in once it is built', () => {
    class Tracer {
      title() {
        return new Error().stack;
      }
    }
    Filters.add('title', Tracer);
    Filters.apply('title', '');
    expect(Filters.apply('title', '')).not.to.contain('stand-in.ts');
  });

  it('build a class only once, even if it is removed in between', () => {
    Filters.add('the_content', Content);
    Filters.apply('the_content', 'a');
    Filters.remove('the_content', Content);
    Filters.add('the_content', Content);
    Filters.apply('the_content', 'a');
    expect(built).to.equal(1);
  });

  it('share the instance of a class that the manager has', () => {
    getDefaultEventManager().addSubscriber(Content);
    Filters.add('the_content', Content);
    Actions.do('not_asked_for');
    Filters.apply('the_content', 'a');
    expect(built).to.equal(1);
  });

  it('remove a class whose instance has unhooked its method and hooked it again', () => {
    class Saver {
      save() {
        Actions.remove('save', [this, 'save']);
        Actions.add('save', [this, 'save']);
      }
    }
    Actions.add('save', Saver);
    Actions.do('save');
    expect(Actions.remove('save', Saver)).to.equal(true);
    expect(Actions.exists('save')).to.equal(false);
  });

  it('take an instance method that is named like a method of every function', () => {
    class Discount {
      apply(price: number) {
        return price - 1;
      }
    }
    Filters.add('price', [Discount, 'apply']);
    expect(Filters.apply('price', 5)).to.equal(4);
  });

  it('throw at add for a missing method', () => {
    expect(() => Actions.add('save-post/draft', Content)).to.throw(
      'Content.savePostDraft on "save-post/draft": the method must be a function',
    );
  });

  it('refuse a manager that cannot fire', () => {
    expect(() => setDefaultEventManager({} as never)).to.throw(
      'must be an EventManager of this version, on a PluginAPI',
    );
  });

  it('make a manager when first needed, and share it with another copy of the package', async () => {
    Reflect.deleteProperty(globalThis, Symbol.for('hookwright.defaultEventManager'));
    const copy = await import('hookwright/facades');
    Filters.add('the_content', Content);
    expect(copy.Filters).not.to.equal(Filters);
    expect(copy.Filters.apply('the_content', 'a')).to.equal('<p>a</p>');
    expect(copy.Filters.remove('the_content', Content)).to.equal(true);
  });
});
