import { expect } from 'chai';
import sinon from 'sinon';
import {
  EventManager,
  PluginAPI,
  Plugins,
  Registry,
  Shortcode,
  Shortcodes,
} from '../../src/index.ts';

class Note {
  constructor(readonly text = 'lazy') {}
  @Shortcode('note')
  render() {
    return this.text;
  }
}

describe("a subscriber's shortcode", () => {
  let shortcodes: Shortcodes;
  let manager: EventManager;
  const render = () => shortcodes.doShortcode('[note]');
  beforeEach(() => {
    shortcodes = new Shortcodes();
    manager = new EventManager(new PluginAPI(), { shortcodes });
  });

  it('goes with the first undo if the subscriber was added twice', () => {
    const note = new Note();
    const undo = manager.addSubscriber(note);
    manager.addSubscriber(note);
    undo();
    expect(shortcodes.shortcodeExists('note')).to.equal(false);
  });

  it("leaves the host's in place when a registry fails to register", () => {
    shortcodes.addShortcode('note', () => 'host');
    manager.api.addAction('init', () => {}, { id: 'taken' });
    const registry = new Registry(manager, { defer: true });
    registry.parse(new Note());
    registry.addAction('init', () => {}, { id: 'taken' });
    expect(() => registry.register()).to.throw('is taken');
    expect(render()).to.equal('host');
  });

  it('gives back the one that it displaced', () => {
    shortcodes.addShortcode('note', () => 'host');
    const undo = manager.addSubscriber(new Note('a'));
    expect(render()).to.equal('a');
    undo();
    expect(render()).to.equal('host');
  });

  it('does not give back one whose subscriber has gone since', () => {
    shortcodes.addShortcode('note', () => 'host');
    const undoFirst = manager.addSubscriber(new Note('a'));
    const undoSecond = manager.addSubscriber(new Note('b'));
    undoFirst();
    expect(render()).to.equal('b');
    undoSecond();
    expect(render()).to.equal('host');
  });

  it('leaves one that other code has set since', () => {
    const undo = manager.addSubscriber(new Note());
    shortcodes.addShortcode('note', () => 'later');
    undo();
    expect(render()).to.equal('later');
  });

  it('gives nothing back if other code has removed the tag since', () => {
    shortcodes.addShortcode('note', () => 'host');
    const undo = manager.addSubscriber(new Note());
    shortcodes.removeShortcode('note');
    undo();
    expect(shortcodes.shortcodeExists('note')).to.equal(false);
  });

  it('stays until the last manager lets go of it', () => {
    const note = new Note('a');
    const undoFirst = manager.addSubscriber(note);
    const undoSecond = new EventManager(manager.api, { shortcodes }).addSubscriber(note);
    undoFirst();
    expect(render()).to.equal('a');
    undoSecond();
    expect(shortcodes.shortcodeExists('note')).to.equal(false);
  });

  it("is still the subscriber's after it was removed and set again", () => {
    const note = new Note();
    const undo = manager.addSubscriber(note);
    shortcodes.removeShortcode('note');
    shortcodes.addShortcode('note', [note, 'render']);
    undo();
    expect(shortcodes.shortcodeExists('note')).to.equal(false);
  });

  it("is still a lazily built class's after its instance has set it again", () => {
    class Careful {
      @Shortcode('note')
      render() {
        shortcodes.removeShortcode('note');
        shortcodes.addShortcode('note', [this, 'render']);
      }
    }
    const undo = manager.addSubscriber(Careful);
    render();
    undo();
    expect(shortcodes.shortcodeExists('note')).to.equal(false);
  });

  it('does not come back after it has gone, though it was set again and then displaced', () => {
    const note = new Note('a');
    const undo = manager.addSubscriber(note);
    shortcodes.removeShortcode('note');
    manager.addSubscriber(new Note('b'))();
    shortcodes.addShortcode('note', [note, 'render']);
    const undoLast = manager.addSubscriber(new Note('c'));
    undo();
    undoLast();
    expect(shortcodes.shortcodeExists('note')).to.equal(false);
  });

  it('is set through addShortcode, where a spy sees it', () => {
    const addShortcode = sinon.spy(shortcodes, 'addShortcode');
    const note = new Note();
    manager.addSubscriber(note);
    sinon.assert.calledOnceWithExactly(addShortcode, 'note', [note, 'render']);
  });

  describe('that two plugins have', () => {
    let plugins: Plugins;
    beforeEach(() => {
      plugins = new Plugins(manager);
      for (const name of ['earlier', 'later']) {
        plugins.register({ name, subscribers: [new Note(name)] });
      }
    });

    it("is the later one's, even if the host's came and went between their activations", async () => {
      await plugins.activate('later');
      const undo = manager.addSubscriber(new Note('host'));
      await plugins.activate('earlier');
      undo();
      expect(render()).to.equal('later');
    });

    it("is the earlier one's once the later one is deactivated", async () => {
      await plugins.activate('later');
      await plugins.activate('earlier');
      await plugins.deactivate('later');
      expect(render()).to.equal('earlier');
    });

    it("is the earlier one's if the host had removed the later one's", async () => {
      await plugins.activate('later');
      shortcodes.removeShortcode('note');
      await plugins.activate('earlier');
      expect(render()).to.equal('earlier');
    });
  });

  describe('that had been set by hand first', () => {
    const note = new Note('a');
    beforeEach(() => shortcodes.addShortcode('note', [note, 'render']));

    it('stays through an undo', () => {
      manager.addSubscriber(note)();
      expect(render()).to.equal('a');
    });

    it('goes with removeSubscriber', () => {
      manager.addSubscriber(note);
      manager.removeSubscriber(note);
      expect(shortcodes.shortcodeExists('note')).to.equal(false);
    });
  });

  it('builds a class when it is first rendered, and goes with that class', () => {
    manager.addSubscriber(Note);
    expect(render()).to.equal('lazy');
    manager.removeSubscriber(Note);
    expect(shortcodes.shortcodeExists('note')).to.equal(false);
  });

  it('is added to and removed from a stub', () => {
    const stub = sinon.createStubInstance(Shortcodes);
    const note = new Note();
    new EventManager(new PluginAPI(), { shortcodes: stub }).addSubscriber(note)();
    expect(stub.addShortcode.args).to.deep.equal([['note', [note, 'render']]]);
    expect(stub.removeShortcode.args).to.deep.equal([['note', [note, 'render']]]);
  });

  it('is removed from a stub again if a later hook is refused', () => {
    const stub = sinon.createStubInstance(Shortcodes);
    const note = new Note();
    const declarations = [{ kind: 'action', hook: 'init', method: 'render', id: 'taken' }] as const;
    manager = new EventManager(new PluginAPI(), { shortcodes: stub });
    manager.api.addAction('init', () => {}, { id: 'taken' });
    expect(() => manager.addSubscriber(note, { declarations })).to.throw('is taken');
    expect(stub.removeShortcode.args).to.deep.equal([['note', [note, 'render']]]);
  });
});
