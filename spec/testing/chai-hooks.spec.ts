import { AssertionError, expect, use } from 'chai';
import sinon from 'sinon';
import {
  Action,
  defineFilter,
  defineHooks,
  EventManager,
  Hook,
  PluginAPI,
} from '../../src/index.ts';
import { chaiHooks, createTestHost } from '../../src/testing/index.ts';

use(chaiHooks);

class Seo {
  static getFilters() {
    return {
      title: 'brand',
      body: [{ method: 'brand', priority: 0, id: 'seo/body', before: 'cache' }, ['link', 20]],
    };
  }
  static action__boot() {}
  @Action('saved', { once: true }) ping() {}
  @Hook('head') link() {}
  brand(title) {
    return title;
  }
}

/** One test for each message, which the assertion must fail with in full. */
function itFails(cases: Record<string, () => unknown>) {
  for (const [message, assert] of Object.entries(cases)) {
    it(`fails with: ${message}`, () => {
      expect(assert).to.throw(AssertionError).with.property('message', message);
    });
  }
}

/** One test for each mistake in a test, which is no failed assertion. */
function itRefuses(cases: Record<string, () => unknown>) {
  for (const [message, assert] of Object.entries(cases)) {
    it(`refuses, also under not: ${message}`, () => {
      expect(assert).to.throw(TypeError, message);
    });
  }
}

describe('declareAction and declareFilter', () => {
  it('hold for a class and for an instance', () => {
    expect(Seo).to.declareFilter('title');
    expect(new Seo()).to.declareFilter('title', 'brand');
  });

  it('see every style', () => {
    expect(Seo).to.declareAction('saved', 'ping').and.declareAction('boot', 'action__boot');
  });

  it('take @Hook for both', () => {
    expect(Seo).to.declareAction('head').and.declareFilter('head');
  });

  it('tell an action from a filter', () => {
    expect(Seo).not.to.declareAction('title');
  });

  it('compare only the options given', () => {
    expect(Seo).to.declareFilter('body', 'brand', { priority: 0, once: undefined });
  });

  it('compare with the defaults', () => {
    expect(Seo).to.declareFilter('title', 'brand', { priority: 10, acceptedArgs: 1, once: false });
  });

  it('compare options without a method', () => {
    expect(Seo).to.declareFilter('body', undefined, { priority: 20 });
  });

  it('take a name and a list of that name for the same', () => {
    expect(Seo).to.declareFilter('body', 'brand', { before: ['cache'] });
  });

  it('do not mix the options of two methods', () => {
    expect(Seo).not.to.declareFilter('body', 'brand', { priority: 20 });
  });

  it('see a method that is stubbed', () => {
    expect(sinon.createStubInstance(Seo)).to.declareAction('saved', 'ping');
  });

  it('build nothing', () => {
    class Costly extends Seo {
      database = expect.fail('It was built.');
    }
    expect(Costly).to.declareFilter('title', 'brand');
  });

  itFails({
    'expected Seo to declare the filter "title" with priority 20, but it has priority 10': () =>
      expect(Seo).to.declareFilter('title', 'brand', { priority: 20, acceptedArgs: 1 }),
    'expected Seo to declare the filter "title" with the method "link", but it has the method "brand"':
      () => expect(Seo).to.declareFilter('title', 'link'),
    'expected Seo to declare the filter "body" with priority 5, but it has priority 0, or priority 20':
      () => expect(Seo).to.declareFilter('body', undefined, { priority: 5 }),
    'expected Seo to declare the filter "title" with id "seo" and once true, but it has no id option and no once option':
      () => expect(new Seo()).to.declareFilter('title', 'brand', { id: 'seo', once: true }),
    'expected Seo to declare the action "title", but it declares only the filter "title", the filter "body", the action "saved", the hook "head", the action "boot"':
      () => expect(Seo).to.declareAction('title'),
    'expected Plain to declare the action "init", but it declares no hooks': () =>
      expect(class Plain {}).to.declareAction('init'),
    'expected Seo not to declare the filter "title", but it does, with the method "brand" and priority 10':
      () => expect(Seo).not.to.declareFilter('title'),
    'in the feed: expected Plain to declare the filter "title", but it declares no hooks': () =>
      expect(class Plain {}, 'in the feed').to.declareFilter('title'),
  });

  itRefuses({
    'Seo.barnd: there is no such method.': () => expect(Seo).not.to.declareFilter('title', 'barnd'),
    '"priorty" is not one of priority,': () =>
      expect(Seo).not.to.declareFilter('title', 'brand', { priorty: 10 }),
    'method must be a non-empty string, not an object.': () =>
      expect(Seo).not.to.declareFilter('title', { priority: 10 }),
    'hook must be a non-empty string, not undefined.': () => expect(Seo).not.to.declareFilter(),
    'subscriber must be an object or a class, not undefined.': () =>
      expect(undefined).not.to.declareFilter('title'),
    'Forgetful: getActions() must be static.': () =>
      expect(
        class Forgetful {
          getActions() {}
        },
      ).not.to.declareAction('init'),
  });
});

describe('have.callback', () => {
  const trim = (title) => title.trim();
  let manager: EventManager;
  let api: PluginAPI;
  beforeEach(() => ({ api } = manager = new EventManager()));

  it('holds for any callback', () => {
    api.addFilter('title', trim);
    expect(api).to.have.callback('title').and.not.have.callback('body');
  });

  it('holds for a function at priority 0', () => {
    api.addFilter('title', trim, 0);
    expect(api).to.have.callback('title', trim).and.have.callback('title', trim, 0);
  });

  it('compares priority 0 too', () => {
    api.addFilter('title', trim);
    expect(api).not.to.have.callback('title', trim, 0);
  });

  it('finds a callback at the higher of its two priorities', () => {
    api.addFilter('title', trim, 5);
    api.addFilter('title', trim, 20);
    expect(api).to.have.callback('title', trim, 20);
  });

  it('finds an id, at its own priority alone', () => {
    manager.addSubscriber(Seo);
    expect(api).to.have.callback('body', '@seo/body', 0);
    expect(api).not.to.have.callback('body', '@seo/body', 20);
  });

  describe("with [Class, 'method']", () => {
    it('finds a static method', () => {
      manager.addSubscriber(Seo);
      expect(api).to.have.callback('boot', [Seo, 'action__boot']);
    });

    it('finds an instance, also of a subclass', () => {
      manager.addSubscriber(new (class extends Seo {})());
      expect(api).to.have.callback('title', [Seo, 'brand'], 10);
    });

    it('finds a class that is not built, and leaves it so', () => {
      const factory = sinon.spy();
      manager.addSubscriber(Seo, { factory });
      expect(api).to.have.callback('title', [Seo, 'brand']);
      sinon.assert.notCalled(factory);
    });

    it('finds a class that has been built', () => {
      manager.addSubscriber(Seo);
      api.applyFilters('title', '');
      expect(api).to.have.callback('title', [Seo, 'brand']);
    });

    it('finds a method that is a field', () => {
      class Feed {
        static filters = { title: 'mark' };
        mark = (title) => title;
      }
      manager.addSubscriber(new Feed());
      expect(api).to.have.callback('title', [Feed, 'mark']);
    });

    it('does not find another method, or another class with that method', () => {
      class Feed {
        brand() {}
      }
      manager.addSubscriber(Seo);
      expect(api).not.to.have.callback('title', [Seo, 'link']);
      expect(api).not.to.have.callback('title', [Feed, 'brand']);
    });
  });

  it('finds the instance that a class was built as, with its method stubbed', () => {
    const seo = new Seo();
    manager.addSubscriber(Seo, { factory: () => seo });
    sinon.stub(seo, 'brand');
    api.applyFilters('title', '');
    expect(api).to.have.callback('title', [seo, 'brand']);
  });

  it("follows a plugin's switch, on the host's API and on its own", async () => {
    const setup = sinon.spy();
    const host = await createTestHost({ plugins: [{ name: 'seo', subscribers: [Seo], setup }] });
    expect(setup.firstCall.firstArg.api).to.have.callback('title', [Seo, 'brand']);
    await host.plugins.deactivate('seo');
    expect(host.api).not.to.have.callback('title', [Seo, 'brand']);
  });

  it("finds a callback by its hook's former name", () => {
    const hooks = defineHooks({ title: defineFilter({ formerly: 'page_title' }) });
    api = new PluginAPI({ hooks, strict: true });
    api.addFilter('title', trim);
    expect(api).to.have.callback('page_title', trim);
  });

  it('finds an optional callback on a hook that a strict API lacks', () => {
    api = new PluginAPI({ hooks: defineHooks({}), strict: true });
    api.addFilter('seo/title', trim, { optional: true });
    expect(api).to.have.callback('seo/title', trim);
  });

  describe('with two callbacks on the hook', () => {
    beforeEach(() => {
      manager.addSubscriber(new Seo(), { only: 'brand' });
      api.addFilter('title', trim, { priority: 0, id: 'trim' });
    });
    const BOTH = 'trim (@trim) at priority 0, Seo.brand at priority 10';

    itFails({
      'expected the hook "head" to have a callback, but it has none': () =>
        expect(api).to.have.callback('head'),
      [`expected the hook "title" to have the callback Seo.brand at priority 20, but it has ${BOTH}`]:
        () => expect(api).to.have.callback('title', [Seo, 'brand'], 20),
      [`expected the hook "title" to have the callback "@seo", but it has ${BOTH}`]: () =>
        expect(api).to.have.callback('title', '@seo'),
      [`expected the hook "title" not to have the callback trim, but it has ${BOTH}`]: () =>
        expect(api).not.to.have.callback('title', trim),
      'expected the hook "title" to have the callback Seo.brand, but it has trim (@trim) at priority 0, another Seo.brand at priority 10':
        () => expect(api).to.have.callback('title', [new Seo(), 'brand']),
    });
  });

  it("names a callback's plugin when it fails", async () => {
    const host = await createTestHost({ plugins: [{ name: 'seo', subscribers: [Seo] }] });
    expect(() => expect(host.api).not.to.have.callback('title')).to.throw(
      'but it has Seo.brand of plugin "seo" at priority 10',
    );
  });

  itRefuses({
    'Seo.barnd: there is no such method. Check its name. If it is a field, give an instance.': () =>
      expect(api).not.to.have.callback('title', [Seo, 'barnd']),
    'Seo.barnd: there is no such method. Check its name.': () =>
      expect(api).not.to.have.callback('title', [new Seo(), 'barnd']),
    'callback: the second argument is undefined.': () =>
      expect(api).not.to.have.callback('title', new Seo().barnd),
    'put an @ first: "@trim"': () => expect(api).not.to.have.callback('title', 'trim'),
    'priority must be a number, not "10".': () =>
      expect(api).not.to.have.callback('title', trim, '10'),
    'api must be a real PluginAPI': () => expect(manager).not.to.have.callback('title'),
    'the hook "titel" is not defined': () =>
      expect(new PluginAPI({ hooks: defineHooks({}), strict: true })).not.to.have.callback('titel'),
  });
});

describe('an assertion that could only pass under .not', () => {
  it('refuses a class in place of a callback', async () => {
    const { api } = await createTestHost({ subscribers: [Seo] });
    expect(() => expect(api).not.to.have.callback('title', Seo as never)).to.throw(
      TypeError,
      "[classOrInstance, 'method']",
    );
  });

  it('refuses a promise in place of a subscriber', () => {
    expect(() => expect(Promise.resolve(Seo)).not.to.declareFilter('title')).to.throw(
      'Await it first',
    );
  });

  it('refuses a method without its object', async () => {
    const seo = new Seo();
    const { api } = await createTestHost({ subscribers: [seo] });
    // oxlint-disable-next-line typescript/unbound-method
    expect(() => expect(api).not.to.have.callback('title', seo.brand)).to.throw(
      TypeError,
      "[classOrInstance, 'method']",
    );
  });

  it('refuses a hook that a docblock declares', async () => {
    const source = 'export class Tagged { /** @hook title */ mark() {} }';
    const { Tagged } = await import(`data:text/javascript,${encodeURIComponent(source)}`);
    expect(() => expect(Tagged).not.to.declareFilter('title')).to.throw(
      TypeError,
      'only discover reads its @hook tags',
    );
  });

  it('finds the method of a class that lazy wiring has not loaded', () => {
    const manager = new EventManager();
    const load = Object.defineProperty(() => Seo, 'name', { value: 'Seo' });
    manager.addLazySubscriber(load, [{ kind: 'filter', hook: 'title', method: 'brand' }]);
    expect(manager.api).to.have.callback('title', [Seo, 'brand']);
  });
});
