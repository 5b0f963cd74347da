import { expect } from 'chai';
import { literal } from '../../src/declarations/literal.ts';

describe('literal', () => {
  it('writes a list as a list', () => {
    expect(literal({ after: ['seo', "it's"] })).to.equal(String.raw`{ after: ['seo', 'it\'s'] }`);
  });

  it('leaves out a property that is not set', () => {
    expect(literal({ id: undefined, once: false })).to.equal('{ once: false }');
  });

  it('keeps any key as text', () => {
    expect(literal({ 'a: 1, b': 2 })).to.equal("{ ['a: 1, b']: 2 }");
  });
});
