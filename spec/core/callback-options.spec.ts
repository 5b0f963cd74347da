import { expect } from 'chai';
import { PluginAPI } from '../../src/index.ts';
import { errorOf } from '../definitions/helpers.ts';
import { describeEachWay } from '../definitions/ways-to-fire.ts';

const mayEdit = (_allowed: boolean, user: string, owner: string) => user === owner;

describe('a callback that declares more than one parameter', () => {
  let api: PluginAPI;
  beforeEach(() => (api = new PluginAPI()));

  it('is refused without a count, and the error shows what to write', () => {
    expect(() => api.addFilter('may_edit', mayEdit, 5)).to.throw(
      TypeError,
      /^mayEdit on "may_edit": it declares 3 parameters.*\("may_edit", callback, 5, 3\)/,
    );
  });

  it('is then not on the hook', () => {
    errorOf(() => api.addFilter('may_edit', mayEdit));
    expect(api.hasFilter('may_edit')).to.equal(false);
  });

  it('is refused with options that give no count', () => {
    expect(() => api.addAction('may_edit', mayEdit, { once: true })).to.throw('acceptedArgs: 3');
  });

  it('is refused as a method', () => {
    expect(() => api.addFilter('may_edit', [{ mayEdit }, 'mayEdit'])).to.throw('acceptedArgs: 3');
  });

  it('needs no count on all, where it gets every argument', () => {
    expect(api.addAction('all', mayEdit)).to.equal(true);
  });
});

describeEachWay('a count that is given', ({ createAPI, applyFilters }) => {
  it('lets the callback see its arguments', () => {
    const api = createAPI({});
    api.addFilter('may_edit', mayEdit, 10, 3);
    expect(applyFilters(api, 'may_edit', false, 'mallory', 'ann')).to.equal(false);
  });

  it('is obeyed even if the callback declares more', () => {
    const api = createAPI({});
    api.addFilter('number', parseInt, 10, 1);
    expect(applyFilters(api, 'number', '11', 2)).to.equal(11);
  });
});

describe('in place of the options', () => {
  const controller = new AbortController();
  for (const [what, given] of Object.entries({ signal: controller.signal, controller })) {
    it(`a ${what} is refused, pointing to { signal }`, () => {
      expect(() => new PluginAPI().addAction('save', () => {}, given as never)).to.throw(
        TypeError,
        'pass the signal as { signal }',
      );
    });
  }
});
