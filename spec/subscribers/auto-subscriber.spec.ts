import { expect } from 'chai';
import { AutoSubscriber, EventManager } from '../../src/index.ts';

class Greeter extends AutoSubscriber {
  greeting = 'Hello';
  filter__name(name: string) {
    return `${this.greeting}, ${name}`;
  }
}

describe('AutoSubscriber', () => {
  it('adds itself when it is built', () => {
    const manager = new EventManager();
    const greeter = new Greeter(manager);
    expect(manager.api.applyFilters('name', 'you')).to.equal('Hello, you');
    expect(manager.hasSubscriber(greeter)).to.equal(true);
  });

  it('needs a manager', () => {
    expect(() => new Greeter(undefined as never)).to.throw(
      'Greeter: eventManager must be an EventManager',
    );
  });

  it('is refused as a class', () => {
    expect(() => new EventManager().addSubscriber(Greeter)).to.throw('Greeter: adds itself');
  });

  it('can replace another', () => {
    const manager = new EventManager();
    const old = new Greeter(manager);
    manager.replaceSubscriber(old, Object.assign(new Greeter(manager), { greeting: 'Hi' }));
    expect(manager.api.applyFilters('name', 'you')).to.equal('Hi, you');
  });
});
