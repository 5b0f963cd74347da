import { getEventListeners } from 'node:events';
import { expect } from 'chai';
import { EventManager, PluginAPI, Registry, type HookEngine } from '../../src/index.ts';
import { describeOnEngines } from '../support/engines.ts';

const a = (text: string) => `${text}a`;
const b = (text: string, more = '') => `${text}b${more}`;

describeOnEngines('Registry', (engine) => {
  let manager: EventManager<HookEngine>;
  let registry: Registry;
  const subscriber = { filter__x: (text: string) => `${text}s` };
  const fire = () => engine.applyFilters('x', '', '+');
  beforeEach(() => {
    manager = new EventManager(engine.api);
    registry = new Registry(manager);
  });

  it('attaches at once, in each form', () => {
    registry.addFilter('x', a, { priority: 20, id: 'a' });
    registry.addFilter('x', b, 5, 2, { id: 'b' });
    registry.parse(subscriber);
    registry.addAction('y', a);
    expect(fire()).to.equal('b+sa');
    expect(engine.api.hasFilter('x', '@b')).to.equal(5);
    expect(engine.api.hasAction('y')).to.equal(true);
  });

  it('waits for register() with defer, but checks at once', () => {
    registry = new Registry(manager, { defer: true });
    registry.addFilter('x', a);
    registry.parse(subscriber);
    expect(() => registry.addFilter('x', a, NaN)).to.throw('priority must be a number');
    expect(() => registry.parse({})).to.throw('declares no hooks');
    expect(fire()).to.equal('');
    registry.register();
    registry.register();
    expect(fire()).to.equal('as');
  });

  it('detaches at deregister(), and then later adds wait too', () => {
    registry.addFilter('x', a);
    registry.parse(subscriber);
    registry.deregister();
    registry.addFilter('x', b);
    expect(fire()).to.equal('');
    registry.register();
    expect(fire()).to.equal('asb');
  });

  it('forgets by callback, by id, or all', () => {
    registry.addFilter('x', a);
    registry.addFilter('x', b, { id: 'b', priority: 3 });
    registry.parse(subscriber);
    expect(registry.removeFilter('y', a)).to.equal(false);
    expect(registry.removeFilter('x', a, 3)).to.equal(false);
    expect(registry.removeFilter('x', a)).to.equal(true);
    expect(registry.removeAction('x', '@b')).to.equal(true);
    expect(fire()).to.equal('s');
    registry.removeAll();
    registry.register();
    expect(fire()).to.equal('');
  });

  it('holds a callback once, with its newest options', () => {
    registry.addFilter('x', b, { id: 'b' });
    registry.addFilter('x', b, { id: 'b', acceptedArgs: 2 });
    expect(fire()).to.equal('b+');
    registry.deregister();
    expect(fire()).to.equal('');
  });

  it('gives an id to one callback, whatever the hook', () => {
    registry.addFilter('x', a, { id: 'one' });
    expect(() => registry.addAction('y', b, { id: 'one' })).to.throw(
      'b on "y": id "one" is taken in this registry.',
    );
  });

  it('never removes what it did not add', () => {
    engine.api.addFilter('x', a);
    manager.addSubscriber(subscriber);
    registry.addFilter('x', a);
    registry.parse(subscriber);
    registry.deregister();
    registry.removeAll();
    expect(fire()).to.equal('as');
  });

  it('keeps a callback that is unhooked and hooked again', () => {
    registry.addFilter('x', a);
    engine.api.removeFilter('x', a);
    engine.api.addFilter('x', a, 20);
    registry.deregister();
    expect(fire()).to.equal('');
    registry.register();
    expect(fire()).to.equal('a');
  });

  it('lets go of a callback that is hooked again only after a deregister()', () => {
    registry.addFilter('x', a);
    engine.api.removeFilter('x', a);
    registry.deregister();
    engine.api.addFilter('x', a);
    registry.removeAll();
    expect(fire()).to.equal('a');
  });

  it('shares callbacks and subscribers with another registry', () => {
    const other = new Registry(manager);
    for (const each of [other, registry]) {
      each.addFilter('x', a);
      each.parse(subscriber);
    }
    other.deregister();
    expect(fire()).to.equal('as');
  });

  it('leaves a class as it is at a second register(), beside an instance of it', () => {
    class Marker {
      constructor(readonly sign = 'c') {}
      filter__x(text: string) {
        return text + this.sign;
      }
    }
    manager.addSubscriber(new Marker('i'));
    registry.parse(Marker);
    engine.api.addFilter('x', a);
    registry.register();
    expect(fire()).to.equal('ica');
  });

  it('registers all or nothing', () => {
    registry.deregister();
    registry.addFilter('x', a);
    registry.addFilter('y', a, { id: 'taken' });
    engine.api.addFilter('y', b, { id: 'taken' });
    expect(() => registry.register()).to.throw('is taken');
    expect(fire()).to.equal('');
  });

  it('does not bring back a once callback that has run, or one whose signal aborted', () => {
    const controller = new AbortController();
    registry.addFilter('x', a, { once: true });
    registry.addFilter('x', b, { signal: controller.signal });
    expect(fire()).to.equal('ab');
    registry.deregister();
    controller.abort();
    registry.addFilter('x', b, { signal: controller.signal });
    registry.register();
    expect(fire()).to.equal('');
    expect(getEventListeners(controller.signal, 'abort')).to.deep.equal([]);
  });
});

describe('Registry on a subclass of PluginAPI that wraps callbacks', () => {
  it('removes what it added', () => {
    const wrappers = new Map();
    class Wrapping extends PluginAPI {
      override addFilter(hook, callback, ...rest) {
        wrappers.set(callback, (value) => callback(value));
        return super.addFilter(hook, wrappers.get(callback), ...rest);
      }
      override removeFilter(hook, callback, priority) {
        return super.removeFilter(hook, wrappers.get(callback), priority);
      }
    }
    const api = new Wrapping();
    const registry = new Registry(new EventManager(api));
    registry.addFilter('x', a);
    registry.deregister();
    expect(api.hasFilter('x')).to.equal(false);
  });
});
