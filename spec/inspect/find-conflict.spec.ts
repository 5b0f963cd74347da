import { expect } from 'chai';
import sinon from 'sinon';
import { findConflict } from '../../src/inspect/index.ts';
import { createHost, marking, throwing } from '../support/plugin-host.ts';
import { messageOf } from '../support/helpers.ts';

/** A host with these plugins active, and a test that fails while `isFaulty` says so of them. */
async function hostWith(all, isFaulty) {
  const host = createHost();
  await host.start(...all.map((each) => (typeof each === 'string' ? { name: each } : each)));
  const test = sinon.spy(() => {
    if (isFaulty(host.active())) throw new Error('The price is wrong.');
  });
  return { ...host, test, find: () => findConflict(host.plugins, test) };
}

const together =
  (...culprits) =>
  (active) =>
    culprits.every((name) => active.includes(name));

describe('findConflict', () => {
  const FIVE = ['a', 'b', 'c', 'd', 'e'];

  for (const culprits of [['a'], ['e'], ['b', 'd'], ['a', 'c', 'e'], FIVE]) {
    it(`finds ${culprits.join(' with ')} among five`, async () => {
      const { find } = await hostWith(FIVE, together(...culprits));
      expect(await find()).to.deep.equal(culprits);
    });
  }

  it('finds two culprits among 64 in at most 30 tests, wherever they are', async () => {
    const names = Array.from({ length: 64 }, (_, index) => `p${index}`);
    const some = [0, 1, 2, 7, 15, 16, 31, 32, 33, 47, 48, 61, 62, 63].map((index) => names[index]);
    for (const [index, first] of some.entries()) {
      for (const second of some.slice(index + 1)) {
        const { find, test } = await hostWith(names, together(first, second));
        expect(await find()).to.deep.equal([first, second]);
        expect(test.callCount).to.be.at.most(30);
      }
    }
  });

  it('awaits an async test', async () => {
    const { plugins, test } = await hostWith(FIVE, together('c'));
    expect(await findConflict(plugins, () => Promise.resolve().then(test))).to.deep.equal(['c']);
  });

  it('gives one of two separate faults', async () => {
    const { find } = await hostWith(FIVE, (on) => on.includes('b') || on.includes('d'));
    expect(await find()).to.deep.equal(['b']);
  });

  it('leaves out a plugin that only undoes what hides the fault', async () => {
    // "a" hides the fault of "c", unless "b" is there too.
    const isFaulty = (on) => on.includes('c') && (on.includes('b') || !on.includes('a'));
    const { find } = await hostWith(['a', 'b', 'c'], isFaulty);
    expect(await find()).to.deep.equal(['c']);
  });

  describe('with requirements', () => {
    const all = [{ name: 'tax', requires: ['currency'] }, 'seo', 'currency'];

    it('blames a requirement, not the plugin that brings it along', async () => {
      const { find } = await hostWith(all, together('currency'));
      expect(await find()).to.deep.equal(['currency']);
    });

    it("does not list a culprit's requirements", async () => {
      const { find } = await hostWith(all, together('tax', 'currency', 'seo'));
      expect(await find()).to.deep.equal(['tax', 'seo']);
    });
  });

  describe('where a theme removes the filter of an earlier plugin', () => {
    const seo = marking('seo', '!', { id: 'seo/title' });
    const theme = {
      name: 'theme',
      setup: ({ api }) => void api.removeFilter('title', '@seo/title'),
    };
    const others = Array.from({ length: 62 }, (_, index) => ({ name: `p${index}` }));
    let host: ReturnType<typeof createHost>;
    let test: sinon.SinonSpy;
    beforeEach(() => {
      host = createHost();
      test = sinon.spy(() => {
        if (host.active().includes('seo')) expect(host.title()).to.equal('!');
      });
    });

    it('finds the two among 64, in at most 30 tests', async () => {
      await host.start(...others.toSpliced(5, 0, seo).toSpliced(50, 0, theme));
      expect(await findConflict(host.plugins, test)).to.deep.equal(['seo', 'theme']);
      expect(test.callCount).to.be.at.most(30);
    });

    it('leaves the filter removed, as it was', async () => {
      await host.start(seo, ...others, theme);
      await findConflict(host.plugins, test);
      expect(host.title()).to.equal('');
    });

    it('says so if they were activated in another order than registered', async () => {
      host.plugins.register({
        name: 'theme',
        setup(context) {
          if (host.active().includes('seo')) theme.setup(context);
        },
      });
      await host.start(seo);
      await host.plugins.activate('theme');
      expect(await messageOf(findConflict(host.plugins, test))).to.contain(
        'the fault went away when the plugins were activated again, in the order registered',
      );
    });
  });

  it('rejects rather than give a list with which the fault does not show', async () => {
    const isFaulty = sinon.stub().returns(false);
    // It shows as things are and with all five activated again, and then never more.
    for (const index of [0, 2]) isFaulty.onCall(index).returns(true);
    const { find } = await hostWith(FIVE, isFaulty);
    expect(await messageOf(find())).to.contain('the fault comes and goes');
  });

  it('switches nothing if the test passes to begin with', async () => {
    const setup = sinon.spy();
    const { find } = await hostWith([{ name: 'a', setup }], () => false);
    await messageOf(find());
    sinon.assert.calledOnce(setup);
  });

  it('fires no activation hooks', async () => {
    const { api, find } = await hostWith(FIVE, together('c'));
    const fired = sinon.spy();
    api.addAction('all', fired);
    await find();
    sinon.assert.notCalled(fired);
  });

  it('restores what was active, and never starts the others', async () => {
    const { plugins, find, active } = await hostWith(FIVE, together('c'));
    const setup = sinon.spy();
    plugins.register({ name: 'off', setup });
    await find();
    expect(active()).to.deep.equal(FIVE);
    sinon.assert.notCalled(setup);
  });

  it('rejects if the test passes to begin with', async () => {
    const { find } = await hostWith(FIVE, () => false);
    expect(await messageOf(find())).to.contain('the test passes as things are');
  });

  it('rejects if the test fails with no plugin active, and restores them', async () => {
    const { find, active } = await hostWith(FIVE, () => true);
    expect(await messageOf(find())).to.contain('the test fails with no plugin active');
    expect(active()).to.deep.equal(FIVE);
  });

  it('names a plugin whose cleanup fails, and restores all', async () => {
    const stuck = { name: 'stuck', setup: () => throwing(new Error('Boom.')) };
    const { find, active } = await hostWith(['a', stuck, 'c'], together('c'));
    expect(await messageOf(find())).to.contain('Plugin "stuck" was deactivated, but not cleanly');
    expect(active()).to.deep.equal(['a', 'stuck', 'c']);
  });

  it('names a plugin that does not come back, and restores the others', async () => {
    const setup = sinon.stub().throws(new Error('Boom.'));
    setup.onFirstCall().returns(undefined);
    const { find, active } = await hostWith([{ name: 'once', setup }, 'b', 'c'], together('c'));
    expect(await messageOf(find())).to.contain('Plugin "once" could not be activated');
    expect(active()).to.deep.equal(['b', 'c']);
  });

  it('refuses a test that is not a function', async () => {
    expect(await messageOf(findConflict(createHost().plugins))).to.contain(
      'test must be a function',
    );
  });
});
