import { expect } from 'chai';
import { Transaction } from '../../src/core/transaction.ts';

describe('Transaction', () => {
  let transaction: Transaction;
  let log: string[];
  beforeEach(() => {
    transaction = new Transaction();
    log = [];
  });

  function change(name: string) {
    transaction.onRollback(() => log.push(`undo ${name}`));
    transaction.afterCommit(() => log.push(`tell ${name}`));
  }

  function failAfter(work: () => void) {
    const failing = () => {
      work();
      throw new Error('failed');
    };
    expect(() => transaction.run(failing)).to.throw('failed');
  }

  it('returns what the work returns', () => {
    expect(transaction.run(() => 5)).to.equal(5);
  });

  it('follows up in order, once the outermost work is done', () => {
    transaction.run(() => {
      transaction.run(() => change('a'));
      change('b');
      log.push('done');
    });
    expect(log).to.deep.equal(['done', 'tell a', 'tell b']);
  });

  it('undoes failed work backwards, with the work within it, and tells nobody', () => {
    failAfter(() => {
      transaction.run(() => change('a'));
      change('b');
    });
    expect(log).to.deep.equal(['undo b', 'undo a']);
  });

  it('undoes only the inner work if its error is caught', () => {
    transaction.run(() => {
      change('a');
      failAfter(() => change('b'));
      change('c');
    });
    expect(log).to.deep.equal(['undo b', 'tell a', 'tell c']);
  });

  it('follows up at once outside any work, and records no undo', () => {
    change('a');
    failAfter(() => {});
    expect(log).to.deep.equal(['tell a']);
  });

  it('does not undo work that succeeded earlier', () => {
    transaction.run(() => change('a'));
    failAfter(() => {});
    expect(log).to.deep.equal(['tell a']);
  });

  it('drops what undoing has itself recorded', () => {
    failAfter(() => transaction.onRollback(() => change('a')));
    transaction.run(() => {});
    expect(log).to.deep.equal([]);
  });

  it('treats work in a follow-up as work of its own', () => {
    transaction.run(() => {
      transaction.afterCommit(() => failAfter(() => change('b')));
      change('a');
    });
    expect(log).to.deep.equal(['undo b', 'tell a']);
  });

  it('does an afterClose task even if the work fails, once that is undone', () => {
    failAfter(() => {
      change('a');
      transaction.afterClose(() => log.push('closed'));
    });
    expect(log).to.deep.equal(['undo a', 'closed']);
  });

  it('is closed after an undo has thrown', () => {
    failAfter(() =>
      transaction.onRollback(() => {
        throw new Error('failed again');
      }),
    );
    expect(transaction.isOpen).to.equal(false);
  });
});
