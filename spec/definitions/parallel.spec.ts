import { expect } from 'chai';
import sinon from 'sinon';
import { defineAction, defineHooks, PluginAPI } from '../../src/index.ts';
import { createAsyncContext } from '../support/async-context.ts';
import { messageOf, rejectionOf } from '../support/helpers.ts';
import { activate, nextTurn, throwing } from './helpers.ts';

const hooks = defineHooks({ placed: defineAction({ parallel: true }) });

describe('a parallel action', () => {
  let api: PluginAPI;
  let log: string[];
  beforeEach(() => {
    api = new PluginAPI({ hooks });
    log = [];
  });

  function task(name: string) {
    return async () => {
      log.push(`start ${name}`);
      await nextTurn();
      log.push(`end ${name}`);
    };
  }

  it('starts the callbacks of one priority together', async () => {
    api.addAction('placed', task('mail'));
    api.addAction('placed', task('invoice'));
    await api.doActionAsync('placed');
    expect(log).to.deep.equal(['start mail', 'start invoice', 'end mail', 'end invoice']);
  });

  it('runs priorities one after another', async () => {
    api.addAction('placed', task('mail'), 20);
    api.addAction('placed', task('invoice'));
    await api.doActionAsync('placed');
    expect(log).to.deep.equal(['start invoice', 'end invoice', 'start mail', 'end mail']);
  });

  it('gives each callback the arguments that it accepts', async () => {
    const callback = sinon.spy();
    api.addAction('placed', callback, 10, 2);
    await api.doActionAsync('placed', 1, 2, 3);
    sinon.assert.calledOnceWithExactly(callback, 1, 2);
  });

  it('lets every started callback settle before it rejects', async () => {
    api.addAction('placed', throwing(new Error('broken')));
    api.addAction('placed', task('invoice'));
    await rejectionOf(api.doActionAsync('placed'));
    expect(log).to.deep.equal(['start invoice', 'end invoice']);
  });

  it('rejects with an AggregateError that holds every error, in run order', async () => {
    const errors = [new Error('slow'), new Error('quick')];
    api.addAction('placed', () => nextTurn().then(throwing(errors[0])));
    api.addAction('placed', throwing(errors[1]));
    expect(await rejectionOf(api.doActionAsync('placed')))
      .to.be.instanceOf(AggregateError)
      .and.deep.include({ errors });
  });

  it('names the hook, and each callback that failed with its plugin', async () => {
    await activate(api, { name: 'mail', setup: ({ api }) => api.addAction('placed', throwing(1)) });
    api.addAction('placed', throwing(2));
    expect(await messageOf(api.doActionAsync('placed'))).to.equal(
      'fail of plugin "mail", fail failed on "placed".',
    );
  });

  it('does not run later priorities after a failure', async () => {
    api.addAction('placed', throwing(new Error('broken')));
    api.addAction('placed', task('later'), 20);
    await rejectionOf(api.doActionAsync('placed'));
    expect(log).to.deep.equal([]);
  });

  it('gives each error to onError, and goes on', async () => {
    api = new PluginAPI({ hooks, onError: (error) => log.push(`report ${String(error)}`) });
    api.addAction('placed', throwing('first'));
    api.addAction('placed', () => Promise.reject('second'));
    api.addAction('placed', task('later'), 20);
    await api.doActionAsync('placed');
    expect(log).to.deep.equal(['report first', 'report second', 'start later', 'end later']);
  });

  it('lets the others settle if onError rethrows', async () => {
    api = new PluginAPI({ hooks, onError: throwing(new Error('rethrown')) });
    api.addAction('placed', throwing(new Error('broken')));
    api.addAction('placed', task('invoice'));
    expect(await messageOf(api.doActionAsync('placed'))).to.equal('rethrown');
    expect(log).to.contain('end invoice');
  });

  it('starts a callback once the one that it is after has settled', async () => {
    api.addAction('placed', task('mail'), { after: 'invoice' });
    api.addAction('placed', task('invoice'), { id: 'invoice' });
    await api.doActionAsync('placed');
    expect(log).to.deep.equal(['start invoice', 'end invoice', 'start mail', 'end mail']);
  });

  it('starts a callback once the one that is before it has settled', async () => {
    api.addAction('placed', task('mail'), { id: 'mail' });
    api.addAction('placed', task('invoice'), { before: 'mail', priority: 20 });
    await api.doActionAsync('placed');
    expect(log).to.deep.equal(['start invoice', 'end invoice', 'start mail', 'end mail']);
  });

  it('starts a callback once all those of the plugin that it is after have settled', async () => {
    await activate(api, {
      name: 'billing',
      setup({ api }) {
        api.addAction('placed', task('invoice'));
        api.addAction('placed', () => {});
      },
    });
    api.addAction('placed', task('mail'), { after: 'billing' });
    await api.doActionAsync('placed');
    expect(log).to.deep.equal(['start invoice', 'end invoice', 'start mail', 'end mail']);
  });

  it('does not hold up a callback that no constraint concerns', async () => {
    api.addAction('placed', task('invoice'), { id: 'invoice' });
    api.addAction('placed', task('mail'), { after: 'invoice' });
    api.addAction('placed', task('stock'));
    const run = api.doActionAsync('placed');
    expect(log).to.deep.equal(['start invoice', 'start stock']);
    await run;
  });

  it('starts a callback after one that failed, since that has settled too', async () => {
    api.addAction('placed', throwing(new Error('broken')), { id: 'invoice' });
    api.addAction('placed', task('mail'), { after: 'invoice' });
    await rejectionOf(api.doActionAsync('placed'));
    expect(log).to.deep.equal(['start mail', 'end mail']);
  });

  it('skips a callback that was removed while it waited', async () => {
    api.addAction('placed', task('invoice'), { id: 'invoice' });
    api.addAction('placed', task('mail'), { id: 'mail', after: 'invoice' });
    const run = api.doActionAsync('placed');
    api.removeAction('placed', '@mail');
    await run;
    expect(log).not.to.contain('start mail');
  });

  it('calls a once callback in only one of two overlapping runs', async () => {
    api.addAction('placed', task('gift'), { once: true });
    await Promise.all([api.doActionAsync('placed'), api.doActionAsync('placed')]);
    expect(log).to.deep.equal(['start gift', 'end gift']);
  });

  it('runs the callbacks on all first', async () => {
    api.addAction('placed', task('mail'));
    api.addAction('all', task('log'));
    await api.doActionAsync('placed');
    expect(log).to.deep.equal(['start log', 'end log', 'start mail', 'end mail']);
  });

  it('is the current action after an await, given an asyncContext', async () => {
    api = new PluginAPI({ hooks, asyncContext: createAsyncContext() });
    api.addAction('placed', () => nextTurn().then(() => log.push(String(api.currentAction()))));
    await api.doActionAsync('placed');
    expect(log).to.deep.equal(['placed']);
  });

  it('stops two callbacks that each fire it again', async () => {
    api = new PluginAPI({ hooks, maxDepth: 50, onError() {} });
    api.addAction('placed', () => api.doActionAsync('placed'));
    api.addAction('placed', () => api.doActionAsync('placed'));
    expect(await messageOf(api.doActionAsync('placed'))).to.contain('placed > placed');
  });
});
