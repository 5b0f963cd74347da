import { expect } from 'chai';
import { MultiMap } from '../../src/collections/multi-map.ts';

describe('MultiMap', () => {
  let map: MultiMap<string, number>;
  beforeEach(() => (map = new MultiMap()));

  it('gives the values of a key once each, in the order added', () => {
    for (const value of [2, 1, 2]) map.add('a', value);
    map.add('b', 3);
    expect([...map.get('a')]).to.deep.equal([2, 1]);
  });

  it('gives no values for an unknown key, and does not create it', () => {
    expect([...map.get('a')]).to.deep.equal([]);
    expect(map.size).to.equal(0);
  });

  it('drops a key with its last value', () => {
    map.add('a', 1);
    map.add('a', 2);
    map.delete('a', 1);
    expect(map.size).to.equal(1);
    map.delete('a', 2);
    expect(map.size).to.equal(0);
  });

  it('ignores the deletion of what is not there', () => {
    map.add('a', 1);
    map.delete('a', 2);
    map.delete('b', 1);
    expect([...map.get('a')]).to.deep.equal([1]);
  });
});
