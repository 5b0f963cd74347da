import { expect } from 'chai';
import { defineFilter, defineHooks, PluginAPI } from '../../../src/index.ts';
import { inspect, type Inspector } from '../../../src/inspect/index.ts';

const SECRET = 'hunter2';

class Session {
  token = SECRET;
}

describe('a secret that passes through hooks', () => {
  let inspector: Inspector;
  before(() => {
    const hooks = defineHooks({ checked: defineFilter({ schema: (value) => value === 1 }) });
    const api = new PluginAPI({ hooks, onError() {} });
    inspector = inspect(api);
    const raise = (error: unknown) => () => {
      throw error;
    };
    const filters = [
      function logIn() {
        return new Session();
      },
      function renew(session) {
        return Object.assign(session, { token: `${SECRET}!` });
      },
      raise(new RangeError(SECRET)),
      raise(SECRET),
      () => ({ [SECRET]: 1 }),
      () => ({ [SECRET]() {} })[SECRET],
      () => Symbol(SECRET),
      () => new URL(`file:///${SECRET}`),
      () => `${'x'.repeat(200)}a`,
      () => `${'x'.repeat(200)}${SECRET}`,
      () => SECRET,
      () => {},
    ];
    for (const filter of filters) api.addFilter('password', filter);
    api.addFilter('checked', () => SECRET);
    api.applyFilters('password', SECRET);
    api.applyFilters('checked', 1);
    api.applyFilters('unused', SECRET);
  });

  for (const method of ['toHTML', 'toChromeTrace'] as const) {
    it(`is not in ${method}()`, () => {
      expect(inspector[method]()).not.to.contain(SECRET);
    });

    it(`is in ${method}({ values: true })`, () => {
      expect(inspector[method]({ values: true })).to.contain(`RangeError: ${SECRET}`);
    });

    it(`is not let into ${method}() by a value that only looks true`, () => {
      expect(() => inspector[method]({ values: 'false' as never })).to.throw(
        'values must be a boolean',
      );
    });
  }

  it("is not in a problem's message", () => {
    expect(inspector.problems()[0]!.message).to.contain('into undefined').and.not.contain(SECRET);
  });

  it('is in explain()', () => {
    expect(inspector.explain('password')).to.contain(SECRET);
  });

  describe('leaves in the trace', () => {
    const argsOf = (index: number) =>
      JSON.parse(inspector.toChromeTrace()).traceEvents.filter(({ cat }) => cat === 'callback')[
        index
      ].args;

    it('its type', () => {
      expect(argsOf(0)).to.include({ before: 'string', after: 'Session' });
    });

    it('that it was changed', () => {
      expect(argsOf(1)).to.include({ before: 'Session', after: 'Session', changed: true });
    });

    it("an error's class", () => {
      expect(argsOf(2)).to.include({ error: 'RangeError' });
    });
  });

  it('leaves in the page that it was changed', () => {
    expect(inspector.toHTML()).to.contain('changed the object in place');
  });

  it('can be had, as the page says', () => {
    expect(inspector.toHTML()).to.contain('toHTML({ values: true })');
  });
});
