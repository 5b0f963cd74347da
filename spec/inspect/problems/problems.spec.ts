import { expect } from 'chai';
import { EventManager, PluginAPI, Plugins } from '../../../src/index.ts';
import { inspect, type Inspector, type Problem } from '../../../src/inspect/index.ts';
import { FrontPage } from '../../recordings/front-page.ts';

class PostCache {
  static actions = { save_post: 'clear' };
  clear() {}
  rename(_id: number, _title: string) {}
}

describe('problems()', () => {
  let api: PluginAPI;
  let manager: EventManager;
  let inspector: Inspector;
  beforeEach(() => {
    manager = new EventManager((api = new PluginAPI()));
    inspector = inspect(api);
  });

  const twice = (work: () => unknown) => [work(), work()];
  const forget = () => {};
  const load = async () => 1;

  const CASES: [Problem['kind'], plant: () => unknown, nearMiss: () => unknown, message: string][] =
    [
      [
        'duplicate',
        () => twice(() => manager.addSubscriber(new PostCache())),
        () =>
          [
            new PostCache(),
            new (class extends PostCache {})(),
            { action__save_post() {} },
            { action__save_post() {} },
          ].map((each) => manager.addSubscriber(each)),
        'PostCache.clear (here) on "save_post" runs 2 times: at priority 10, and again at priority 10 (here). These are 2 instances: add only one, or remove the old one first.',
      ],
      [
        'duplicate',
        () =>
          [5, 10].map((priority) => api.addAction('x', [PostCache.prototype, 'clear'], priority)),
        () => twice(() => api.addAction('x', [PostCache.prototype, 'clear'])),
        'PostCache.clear (here) on "x" runs 2 times: at priority 5, and again at priority 10 (here). Add it at one priority only.',
      ],
      [
        'late-registration',
        () => [api.doAction('init'), api.addAction('init', forget)],
        () => {
          api.doAction('init');
          api.addAction('init', () => api.addAction('init', forget, 20));
          api.doAction('init');
          api.addAction('init', forget, 20);
          api.applyFilters('title', '');
          api.addFilter('title', String);
        },
        'forget (here) on "init" came after that action had fired, and has not run. Add it earlier, or check didAction("init") and call it yourself.',
      ],
      [
        'filter-returned-nothing',
        () => [api.addFilter('x', forget), twice(() => api.applyFilters('x', 'text'))],
        () => [api.addFilter('x', forget), api.applyFilters('x', undefined), api.doAction('x', 1)],
        'forget (here) on "x" turned the value into undefined. Return it, changed or not.',
      ],
      [
        'too-few-args',
        () => [
          manager.addSubscriber(PostCache, {
            only: 'rename',
            declarations: [{ kind: 'action', hook: 'x', method: 'rename', acceptedArgs: 1 }],
          }),
          twice(() => api.doAction('x', 1, 'a', 0)),
        ],
        () => [api.addAction('x', (_a, _b) => {}, 10, 1), api.doAction('x', 1)],
        `PostCache.rename (here) on "x" declares 2 parameters but is given 1 of the hook's arguments. Add it with acceptedArgs 2.`,
      ],
      [
        'remove-missed',
        () => [api.addAction('x', forget, 0), twice(() => api.removeAction('x', forget))],
        () => [
          api.addAction('x', forget, 0),
          api.removeAction('x', load),
          api.removeAction('y', '@id'),
        ],
        'forget (here) on "x" was not removed: it is at priority 0, not 10. Remove it with priority 0.',
      ],
      ...['save_psot', 'save_posts', 'save_pos', 'save-post'].map(
        (hook): (typeof CASES)[number] => [
          'misspelt-hook',
          () => [api.addAction(hook, forget), api.doAction('save_post')],
          () => [
            api.addAction(hook, forget),
            api.doAction('have_pots'),
            api.addAction('all', forget),
            api.doAction('ale'),
          ],
          `forget (here) on "${hook}" has not run: that hook never fired, but "save_post" did. If that is the hook you meant, correct the name.`,
        ],
      ),
    ];

  for (const [kind, plant, nearMiss, message] of CASES) {
    it(`reports ${kind} once: ${message.slice(0, 50)}`, async () => {
      await plant();
      const messages = inspector
        .problems()
        .map((each) => [
          each.kind,
          each.message.replace(/added at \S+problems\.spec\.ts:\d+:\d+/g, 'here'),
        ]);
      expect(messages).to.deep.equal([[kind, message]]);
    });

    it(`is quiet about a near miss of ${kind}: ${message.slice(0, 50)}`, async () => {
      await Promise.all([nearMiss()].flat());
      expect(inspector.problems()).to.deep.equal([]);
    });
  }

  it('finds a duplicate from before the recording, and keeps what it found after stop()', () => {
    inspector.stop();
    twice(() => manager.addSubscriber(new PostCache()));
    const later = inspect(api);
    later.stop();
    manager.removeSubscriber(PostCache);
    expect(inspector.problems()).to.deep.equal([]);
    expect(later.problems().map(({ kind }) => kind)).to.deep.equal(['duplicate']);
  });

  const kinds = () => inspector.problems().map(({ kind }) => kind);

  it('finds a duplicate of a class that was loaded late', () => {
    manager.addLazySubscriber(
      () => PostCache,
      [{ kind: 'action', hook: 'save_post', method: 'clear' }],
    );
    api.doAction('save_post');
    manager.addSubscriber(new PostCache());
    api.doAction('save_post');
    expect(kinds()).to.deep.equal(['duplicate']);
  });

  it("takes none of the manager's own removals for a mistake", () => {
    const declarations = [5, 20].map((priority) => ({
      kind: 'hook' as const,
      hook: 'x',
      method: 'clear',
      priority,
    }));
    manager.addSubscriber(PostCache, { declarations })();
    expect(kinds()).to.deep.equal([]);
  });

  it('is not misled by resetCounts()', () => {
    api.addAction('post_a', forget);
    api.doAction('post_a');
    api.addAction('post_a', load);
    api.resetCounts();
    api.doAction('post_b');
    expect(kinds()).to.deep.equal(['late-registration']);
  });

  it('reports once the closures that one line makes again and again', () => {
    for (const value of [1, 2]) {
      api.addFilter('x', () => {}, { once: true });
      api.applyFilters('x', value);
    }
    expect(kinds()).to.deep.equal(['filter-returned-nothing']);
  });

  it('sees a filter that resolves to nothing', async () => {
    api.addFilter('x', async () => {});
    await api.applyFiltersAsync('x', 1);
    expect(kinds()).to.deep.equal(['filter-returned-nothing']);
  });

  it('names the plugin', async () => {
    const plugins = new Plugins(manager);
    plugins.register({ name: 'seo', setup: ({ api }) => void api.addFilter('title', forget) });
    await plugins.activate('seo');
    api.applyFilters('title', 'a');
    expect(inspector.problems()[0]!.message).to.match(/^forget of plugin "seo" \(added at /);
  });

  it('names both plugins that add the same method', async () => {
    const plugins = new Plugins(manager);
    for (const name of ['a', 'b']) {
      plugins.register({ name, subscribers: [new PostCache()] });
      await plugins.activate(name);
    }
    expect(inspector.problems()[0]!.message).to.match(/of plugin "a" .* by plugin "b"/);
  });

  it('takes a plugin that is switched off and on again for no mistake', async () => {
    const plugins = new Plugins(manager);
    plugins.register({
      name: 'seo',
      setup: ({ api }) => void api.addAction('deactivate_seo', forget),
    });
    await plugins.activate('seo');
    await plugins.deactivate('seo');
    await plugins.activate('seo');
    expect(kinds()).to.deep.equal([]);
  });

  it('takes a replaced subscriber for no duplicate', () => {
    const old = new PostCache();
    manager.addSubscriber(old);
    manager.replaceSubscriber(old, new PostCache());
    api.doAction('save_post');
    expect(kinds()).to.deep.equal([]);
  });

  it('finds the one near miss among many similar names', () => {
    for (let i = 0; i < 500; i++) {
      api.doAction(`option_${i}_saved`);
      api.addAction(`widget_${i}_saved`, forget);
    }
    api.addAction('option_250_svaed', forget);
    expect(inspector.problems().map(({ hook }) => hook)).to.deep.equal(['option_250_svaed']);
  });

  it('raises at most two false alarms of misspelling on the front page', () => {
    new FrontPage().serve(api);
    expect(
      inspector.problems().filter(({ kind }) => kind === 'misspelt-hook'),
    ).to.have.length.at.most(2);
  });
});
