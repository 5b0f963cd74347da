import { expect } from 'chai';
import fc from 'fast-check';
import { compare, SortedList } from '../../src/collections/sorted-list.ts';

function listOf(items: number[]) {
  const list = new SortedList<number>(compare);
  for (const item of items) list.add(item);
  return list;
}

describe('SortedList', () => {
  it('finds nothing while it is empty', () => {
    const list = listOf([]);
    expect(list.first).to.equal(undefined);
    expect(list.find(() => true)).to.equal(undefined);
    expect(list.toArray()).to.deep.equal([]);
  });

  it('can be filled again after it was emptied', () => {
    const list = listOf([1]);
    list.delete(1);
    list.add(2);
    expect(list.toArray()).to.deep.equal([2]);
  });

  it('hands out copies', () => {
    const list = listOf([2, 1]);
    list.toArray().pop();
    expect(list.toArray()).to.deep.equal([1, 2]);
  });

  it('adds and deletes one item among 10,000 with a few comparisons', () => {
    let comparisons = 0;
    const list = new SortedList<number>((a, b) => {
      comparisons++;
      return a - b;
    });
    for (let item = 0; item < 10_000; item++) list.add(item);
    comparisons = 0;
    list.add(5000.5);
    list.delete(5000);
    expect(comparisons).to.be.below(40);
  });

  it('agrees with a sorted array when it has many chunks, and loses whole ones', () => {
    const value = fc.nat(5000);
    const items = fc.uniqueArray(value, { minLength: 600, maxLength: 1500, size: 'max' });
    const range = fc.tuple(value, value).map((ends) => ends.sort(compare));

    const agrees = fc.property(items, range, range, (added, [cutFrom, cutTo], [from, to]) => {
      const list = listOf(added);
      const cut = added.filter((item) => item >= cutFrom && item <= cutTo);
      const putBack = cut.filter((item) => item % 3 === 0);
      for (const item of cut) list.delete(item);
      for (const item of putBack) list.add(item);

      const expected = [...added.filter((item) => !cut.includes(item)), ...putBack].sort(compare);
      const isPastStart = (item: number) => item >= from;
      const isPastEnd = (item: number) => item > to;
      expect(list.toArray()).to.deep.equal(expected);
      expect(list.size).to.equal(expected.length);
      expect(list.first).to.equal(expected[0]);
      expect(list.find(isPastStart)).to.equal(expected.find(isPastStart));
      expect(list.some(isPastEnd)).to.equal(expected.some(isPastEnd));
      expect(list.between(isPastStart, isPastEnd)).to.deep.equal(
        expected.filter((item) => isPastStart(item) && !isPastEnd(item)),
      );
    });
    fc.assert(agrees, { seed: 2026, numRuns: 50 });
  });
});

describe('compare', () => {
  it('finds Infinity equal to itself', () => {
    expect(compare(Infinity, Infinity)).to.equal(0);
  });
});
