import { expect } from 'chai';
import { EventManager } from '../../src/index.ts';
import { createGate } from '../support/plugin-host.ts';

/** A subscriber whose methods append their name and its version to the filter `price`. */
function version(number: number, entries: object[]) {
  const append = (name: string) => (steps: string[]) => [...steps, `${name} ${number}`];
  return new (class {
    static filters = { price: entries };
    init = append('init');
    tax = append('tax');
    round = append('round');
  })();
}

describe("the partners of a replaced subscriber's callbacks", () => {
  let manager: EventManager;
  const price = () => manager.api.applyFilters('price', []);
  const addHost = () => manager.api.addFilter('price', (steps) => [...steps, 'host']);
  beforeEach(() => (manager = new EventManager()));

  it('are not shifted by a once callback that has run', () => {
    const entries = [{ method: 'init', once: true }, { method: 'tax' }];
    const old = version(1, entries);
    manager.addSubscriber(old);
    addHost();
    price();
    manager.replaceSubscriber(old, version(2, entries));
    expect(price()).to.deep.equal(['tax 2', 'host', 'init 2']);
  });

  it('are the same methods even if their priorities have crossed', async () => {
    const gate = createGate();
    const round = { method: 'round', priority: 20 };
    const old = version(1, [{ method: 'tax', priority: 10 }, round]);
    manager.addSubscriber(old);
    manager.api.addFilter('price', (steps) => gate.opened.then(() => steps), 15);
    const inFlight = manager.api.applyFiltersAsync('price', []);
    await Promise.resolve();

    manager.replaceSubscriber(old, version(2, [{ method: 'tax', priority: 30 }, round]));
    gate.open();

    expect(await inFlight).to.deep.equal(['tax 1', 'round 2']);
  });

  it('have the same priority if a method is on the hook twice', () => {
    const old = version(1, [{ method: 'tax', priority: 5 }, { method: 'tax' }]);
    manager.addSubscriber(old);
    addHost();
    manager.replaceSubscriber(old, version(2, [{ method: 'tax' }]));
    expect(price()).to.deep.equal(['tax 2', 'host']);
  });

  it('fill the old places in the order that the new version declares', () => {
    const old = version(1, [{ method: 'tax' }, { method: 'round' }]);
    manager.addSubscriber(old);
    addHost();
    manager.replaceSubscriber(old, version(2, [{ method: 'round' }, { method: 'tax' }]));
    expect(price()).to.deep.equal(['round 2', 'tax 2', 'host']);
  });
});
