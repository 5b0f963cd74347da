import { getEventListeners } from 'node:events';
import { expect } from 'chai';
import sinon from 'sinon';
import type { PluginAPI } from '../../src/index.ts';
import { describeColdAndHot } from '../definitions/ways-to-fire.ts';
import { sleep } from '../support/helpers.ts';

describeColdAndHot("a hook's callbacks", (API) => {
  let api: PluginAPI;
  let log: string[];
  const logs = (name: string, work?: () => unknown) => () => {
    log.push(name);
    work?.();
  };
  const fire = () => {
    log = [];
    api.doAction('x');
    return log.join(' ');
  };
  beforeEach(() => (api = new API()));

  it('hold a callback once at a priority: added again, it keeps its place and takes the options', () => {
    const first = logs('first');
    api.addAction('x', first, { id: 'old' });
    api.addAction('x', logs('second'));
    api.addAction('x', first, { acceptedArgs: 3, id: 'new' });
    expect(fire()).to.equal('first second');
    expect(api.getCallbacks('x')[0]).to.include({ acceptedArgs: 3, id: 'new' });
    expect(api.hasAction('x', '@old')).to.equal(false);
  });

  describe('changed during a run', () => {
    it('stay as they were for the running priority', () => {
      const removed = logs('removed');
      api.addAction(
        'x',
        logs('first', () => [api.removeAction('x', removed), api.addAction('x', logs('added'))]),
      );
      api.addAction('x', removed);
      expect(fire()).to.equal('first removed');
    });

    it('count at higher priorities, and not at lower ones', () => {
      const removed = logs('removed');
      api.addAction(
        'x',
        logs('first', () => {
          api.removeAction('x', removed, 20);
          api.addAction('x', logs('higher'), 15);
          api.addAction('x', logs('lower'), 5);
        }),
      );
      api.addAction('x', removed, 20);
      expect(fire()).to.equal('first higher');
    });

    it('skip no priority when the running one is emptied', () => {
      const self: () => void = logs('self', () => api.removeAction('x', self));
      api.addAction('x', logs('before'), 5);
      api.addAction('x', self);
      api.addAction('x', logs('after'), 20);
      expect(fire()).to.equal('before self after');
    });

    it('end the run after its list when all are gone, even if new ones came', () => {
      api.addAction(
        'x',
        logs('first', () => [api.removeAllActions('x'), api.addAction('x', logs('new'), 20)]),
      );
      api.addAction('x', logs('second'));
      expect(fire()).to.equal('first second');
      expect(fire()).to.equal('new');
    });
  });

  describe('with an id', () => {
    beforeEach(() =>
      api.addAction('x', function original() {}, { id: 'seo/title.v2', priority: 5 }),
    );

    it('are found and removed by it, whatever the priority', () => {
      expect(api.hasAction('x', '@seo/title.v2')).to.equal(5);
      expect(api.hasAction('x', '@seo/title.v2', 10)).to.equal(false);
      expect(api.removeAction('x', '@seo/title.v2', 99)).to.equal(true);
      expect(api.removeAction('x', '@seo/title.v2')).to.equal(false);
    });

    it('refuse it to another callback of that hook only', () => {
      const rival = () => {};
      expect(() => api.addAction('x', rival, { id: 'seo/title.v2' })).to.throw(
        'rival on "x": id "seo/title.v2" is taken by original.',
      );
      expect(api.getCallbacks('x')).to.have.length(1);
      expect(api.addAction('y', rival, { id: 'seo/title.v2' })).to.equal(true);
    });
  });

  describe('with once', () => {
    it('run once, even when the hook is entered again', () => {
      api.addAction('x', () => api.didAction('x') === 1 && api.doAction('x'));
      api.addAction('x', logs('once'), { once: true });
      expect(fire()).to.equal('once');
      expect(fire()).to.equal('');
    });

    it('run once when async runs overlap', async () => {
      const once = sinon.spy();
      api.addAction('x', () => sleep(1));
      api.addAction('x', once, { once: true });
      await Promise.all([api.doActionAsync('x'), api.doActionAsync('x')]);
      expect(once.callCount).to.equal(1);
    });
  });

  describe('with a signal', () => {
    it('go when it aborts, and share one listener', () => {
      const controller = new AbortController();
      for (let i = 0; i < 20; i++) api.addAction('x', logs('a'), { signal: controller.signal });
      expect(getEventListeners(controller.signal, 'abort')).to.have.length(1);
      controller.abort();
      expect(api.hasAction('x')).to.equal(false);
    });

    it('are never added if it has aborted', () => {
      expect(api.addAction('x', logs('a'), { signal: AbortSignal.abort() })).to.equal(true);
      expect(api.hasAction('x')).to.equal(false);
    });

    const callback = () => {};
    const ROUTES: Record<string, (controller: AbortController) => unknown> = {
      removeAction: () => api.removeAction('x', callback),
      'its id': () => api.removeAction('x', '@id'),
      removeAllActions: () => api.removeAllActions('x'),
      once: () => api.doAction('x'),
      'being added again': () => api.addAction('x', callback),
      'the abort': (controller) => controller.abort(),
    };
    for (const [route, remove] of Object.entries(ROUTES)) {
      it(`let go of it by ${route}`, () => {
        const controller = new AbortController();
        api.addAction('x', callback, { signal: controller.signal, id: 'id', once: true });
        remove(controller);
        expect(getEventListeners(controller.signal, 'abort')).to.deep.equal([]);
      });
    }
  });
});
