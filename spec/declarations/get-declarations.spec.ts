import { expect } from 'chai';
import sinon from 'sinon';
import {
  Action,
  getDeclarations,
  isActionSubscriber,
  isFilterSubscriber,
} from '../../src/index.ts';
import { declared } from '../support/declared.ts';

const withMap = (map: unknown) =>
  class Mapped {
    static getActions = () => map;
    a() {}
    b() {}
  };

describe('getDeclarations', () => {
  it("reads each form of a map's value", () => {
    const map = {
      name: 'a',
      pair: ['a', 0],
      triple: ['a', undefined, 0],
      object: { method: 'b', acceptedArgs: 2 },
      list: [['a', 5], { method: 'b' }],
      none: [],
    };
    expect(declared(withMap(map))).to.deep.equal([
      'action name a 10 1',
      'action pair a 0 1',
      'action triple a 10 0',
      'action object b 10 2',
      'action list a 5 1',
      'action list b 10 1',
    ]);
  });

  it('gives whole records', () => {
    expect(getDeclarations(withMap({ x: { method: 'a', id: 'one', once: true } }))).to.deep.equal([
      {
        kind: 'action',
        hook: 'x',
        method: 'a',
        priority: 10,
        acceptedArgs: 1,
        id: 'one',
        once: true,
        isStatic: false,
      },
    ]);
  });

  const BAD_MAPS: [unknown, string][] = [
    [undefined, 'Mapped.getActions: the map must be a plain object, not undefined.'],
    [['a'], 'the map must be a plain object, not an array.'],
    [Promise.resolve({}), 'Mapped.getActions: it gives a promise. Remove "async"'],
    [new Map(), 'the map must be a plain object, not a Map or a generator.'],
    [(function* () {})(), 'Mapped.getActions: the map must be a plain object, not a Map or a gen'],
    [(async function* () {})(), 'not a Map or a generator.'],
    [{ x: ['a', NaN] }, 'Mapped.a on "x": priority must be a number, not NaN.'],
    [{ x: ['a', 10, -1] }, 'acceptedArgs must be a whole number or Infinity, not -1.'],
    [{ x: 5 }, `on "x": method must be a method's name, not 5.`],
    [{ x: () => {} }, `Mapped on "x": method must be a method's name, not a function.`],
    [{ x: '' }, `method must be a method's name, not "".`],
    [{ x: 'constructor' }, 'there is no such method'],
    [{ x: 'toString' }, 'there is no such method'],
    [{ x: { method: 'a', prio: 5 } }, '"prio" is not one of priority, acceptedArgs, id, once,'],
    [{ '': 'a' }, 'Mapped.a: hook must be a non-empty string'],
  ];
  for (const [map, message] of BAD_MAPS) {
    it(`refuses a map with: ${message}`, () =>
      void expect(() => getDeclarations(withMap(map))).to.throw(message));
  }

  for (const value of [
    ['a', 'b'],
    ['a', 10, 'b'],
    ['a', 10, 2, 'b'],
    ['a', ['b']],
  ]) {
    it(`shows how to list two methods, given ${JSON.stringify(value)}`, () => {
      expect(() => getDeclarations(withMap({ x: value }))).to.throw(
        `Mapped.a on "x": only two numbers may follow a method's name: its priority and acceptedArgs. For several methods, write [['a'], ['b']].`,
      );
    });
  }

  describe('sees what has changed since the class was last read:', () => {
    it('its map', () => {
      const map = { x: 'a' };
      const Mapped = withMap(map);
      declared(Mapped);
      map.x = 'b';
      expect(declared(Mapped)).to.deep.equal(['action x b 10 1']);
    });

    it('a stub of getActions()', () => {
      const Mapped = withMap({ x: 'a' });
      declared(Mapped);
      sinon.stub(Mapped, 'getActions').returns({ y: 'b' });
      expect(declared(Mapped)).to.deep.equal(['action y b 10 1']);
    });

    for (const side of ['instance', 'prototype', 'class']) {
      it(`a method with a prefix that is assigned to its ${side}`, () => {
        const Mapped = withMap({});
        const instance = new Mapped();
        declared(instance);
        ({ instance, prototype: Mapped.prototype, class: Mapped })[side].action__init = () => {};
        expect(getDeclarations(instance).map(({ hook }) => hook)).to.deep.equal(['init']);
      });
    }
  });

  it('mixes styles, lists a double once, and reads names only where nothing else declares', () => {
    class Mixed {
      static actions = { save: 'clear', other: 'action__init' };
      static filter__version() {}
      @Action('save')
      clear() {}
      action__init() {}
      filter__the_title() {}
    }
    expect(declared(Mixed)).to.deep.equal([
      'action save clear 10 Infinity',
      'action other action__init 10 1',
      'filter the_title filter__the_title 10 Infinity',
      'filter version static filter__version 10 Infinity',
    ]);
  });

  it("lets a subclass's own map replace its parent's, and leaves the parent's as it is", () => {
    const Parent = withMap({ x: 'a' });
    class Child extends Parent {
      static override getActions = () => ({ y: 'b' });
    }
    expect(declared(Child)).to.deep.equal(['action y b 10 1']);
    expect(declared(Parent)).to.deep.equal(['action x a 10 1']);
  });

  it("with allMethods leaves out accessors, the library's own names and _ names, and calls no getter", () => {
    class All {
      static getActions() {
        return {};
      }
      get trap(): never {
        throw new Error('A getter was called.');
      }
      setEventManager() {}
      _helper() {}
      init() {}
    }
    for (const subscriber of [All, new All()]) {
      expect(declared(subscriber, { allMethods: true })).to.deep.equal([
        'hook init init 10 Infinity',
      ]);
    }
  });

  it('reads an object without a class or a prototype', () => {
    expect(declared(Object.assign(Object.create(null), { action__init() {} }))).to.deep.equal([
      'action init action__init 10 Infinity',
    ]);
  });

  it('gives nothing for what declares nothing', () => {
    expect(getDeclarations({})).to.deep.equal([]);
  });
});

describe('isActionSubscriber and isFilterSubscriber', () => {
  it("stand in for PHP's instanceof", () => {
    const values = [new (withMap({}))(), { getActions() {} }, Object.create(null), null, 5];
    expect(values.map(isActionSubscriber)).to.deep.equal([true, false, false, false, false]);
    class Titles {
      static getFilters() {}
    }
    expect(isFilterSubscriber(values[0])).to.equal(false);
    expect(isFilterSubscriber(new Titles())).to.equal(true);
  });
});
