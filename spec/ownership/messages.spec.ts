import { expect } from 'chai';
import { EventManager, PluginAPI, Registry } from '../../src/index.ts';
import { describeOnEngines } from '../support/engines.ts';

class Cache {
  static actions = { save: 'clear' };
  clear() {}
}

describe('a message says what to do about', () => {
  let manager: EventManager;
  beforeEach(() => (manager = new EventManager(new PluginAPI())));

  it('an async getActions', () => {
    class Posts {
      static async getActions() {
        return {};
      }
    }
    expect(() => manager.addSubscriber(Posts)).to.throw(
      TypeError,
      /^Posts\.getActions.* promise\. Remove "async"/,
    );
  });

  it('a loader that returns no class', () => {
    manager.addLazySubscriber(
      () => undefined as never,
      [{ kind: 'action', hook: 'save', method: 'clear' }],
    );
    expect(() => manager.api.doAction('save')).to.throw(
      TypeError,
      'addLazySubscriber() returned undefined, not a class. Check that the class is exported',
    );
  });

  it('a resolve that returns a promise', () => {
    manager = new EventManager(manager.api, { resolve: async (Class) => new Class() });
    manager.addSubscriber(Cache);
    expect(() => manager.api.doAction('save')).to.throw(
      TypeError,
      'Cache: its factory or resolve returned a promise. Return the instance itself',
    );
  });

  it('a misspelt name in only', () => {
    expect(() => manager.addSubscriber(Cache, { only: 'claer' })).to.throw(
      TypeError,
      /^Cache\.claer: .*"only".*: "clear"\.$/,
    );
  });

  it('a custom engine without hasAction', () => {
    const engine = { addAction() {}, removeAction() {} };
    expect(() => new EventManager(engine as never).addSubscriber(new Cache())).to.throw(
      TypeError,
      'Cache.clear on "save": the engine has no hasAction() method. Give it all the methods',
    );
  });
});

describeOnEngines('an id without its @', (engine) => {
  const ADVICE = 'put an @ first: "@seo/title"';
  const id = 'seo/title' as never;

  it('is explained by removeAction', () => {
    expect(() => engine.api.removeAction('save', id)).to.throw(TypeError, ADVICE);
  });

  it('is explained by hasAction', () => {
    expect(() => engine.api.hasAction('save', id)).to.throw(TypeError, ADVICE);
  });

  it('is explained by a registry', () => {
    const registry = new Registry(new EventManager(engine.api));
    expect(() => registry.removeAction('save', id)).to.throw(TypeError, ADVICE);
  });
});
