import { expect } from 'chai';
import { PluginAPI } from '../../../src/index.ts';
import { inspect } from '../../../src/inspect/index.ts';

describe('a change that lies past the end of the previews', () => {
  const post = () => ({
    a: 1,
    b: 2,
    c: 3,
    d: 4,
    e: 5,
    f: 6,
    g: 7,
    meta: { author: 'Ann' },
  });

  function explain(filter, value: unknown = post()) {
    const api = new PluginAPI();
    const inspector = inspect(api);
    api.addFilter('x', filter);
    api.applyFilters('x', value);
    return inspector.explain('x');
  }

  it('shows for the seventh key of a copy', () => {
    expect(explain((value) => ({ ...value, g: 8 }))).to.contain('{ …, g: 7 } → { …, g: 8 }');
  });

  it('shows for a key that was changed in place', () => {
    expect(explain((value) => Object.assign(value, { g: 8 }))).to.contain(
      '{ …, g: 7 } → { …, g: 8 }',
    );
  });

  it('shows for a key that took the place of another', () => {
    expect(explain(({ g, ...rest }) => ({ ...rest, h: g }))).to.contain(
      '{ …, g: 7 } → { …, g: (absent) }',
    );
  });

  it('shows for a nested object', () => {
    expect(explain((value) => ({ ...value, meta: { author: 'Bo' } }))).to.contain(
      '{ …, meta: { author: "Ann" } } → { …, meta: { author: "Bo" } }',
    );
  });

  it('shows for a late item of an array', () => {
    expect(explain((items) => items.with(9, 1), Array(10).fill(0))).to.contain(
      '{ …, 9: 0 } → { …, 9: 1 }',
    );
  });

  it('is mentioned where it cannot be found', () => {
    expect(explain(() => new Map([['a', 2]]), new Map([['a', 1]]))).to.contain(
      'returned another value',
    );
  });

  it('is not looked for without end in values that contain themselves', () => {
    const loop = () => {
      const value: Record<string, unknown> = {};
      for (let i = 0; i < 100; i++) value[i] = value;
      return value;
    };
    expect(explain(loop, loop())).to.contain('returned another value');
  });
});
