import { expect } from 'chai';
import { buildSync } from 'esbuild';
import {
  Action,
  EventManager,
  Filter,
  getDeclarations,
  Hook,
  Shortcode,
  Shortcodes,
} from '../../src/index.ts';
import { declared } from '../support/declared.ts';
import { Project } from '../support/project.ts';

describe('decorators', () => {
  class Parent {
    @Action('a')
    @Filter('b', { priority: 5, acceptedArgs: 2 })
    run() {}
    @Action('kept')
    other() {}
  }
  const parents = ['filter b run 5 2', 'action a run 10 Infinity', 'action kept other 10 Infinity'];

  it('stack', () => {
    expect(declared(Parent)).to.deep.equal(parents);
  });

  it("on an override replace the parent's on that method alone, and leave the parent as it is", () => {
    class Child extends Parent {
      @Action('a', 20)
      @Action('c')
      override run() {}
      override other() {}
    }
    expect(declared(Child)).to.deep.equal([
      parents[2],
      'action c run 10 Infinity',
      'action a run 20 Infinity',
    ]);
    expect(declared(Parent)).to.deep.equal(parents);
  });

  it('on a class mean invoke, or add to an inherited method', () => {
    @Hook('x')
    @Action('y', { method: 'other' })
    class Child extends Parent {
      invoke() {}
    }
    expect(declared(Child)).to.deep.equal([
      ...parents,
      'action y other 10 Infinity',
      'hook x invoke 10 Infinity',
    ]);
  });

  it('make a plain function a subscriber', () => {
    const manager = new EventManager();
    const add = (a: number, b: number) => a + b;
    expect(Filter('sum', 5)(add)).to.equal(add);
    manager.addSubscriber(add);
    expect([
      manager.api.applyFilters('sum', 1, 2),
      manager.api.hasFilter('sum', add),
    ]).to.deep.equal([3, 5]);
    expect([manager.removeSubscriber(add), manager.api.hasFilter('sum')]).to.deep.equal([
      true,
      false,
    ]);
  });

  it('refuse at once what can never be a callback', () => {
    const decorate = Action('x') as (...args: unknown[]) => unknown;
    const method = { kind: 'method', name: 'run', metadata: {} };
    expect(() => decorate(undefined, { ...method, kind: 'field' })).to.throw(
      'run must be a public method',
    );
    expect(() => decorate(() => {}, { ...method, private: true })).to.throw(
      'run must be a public method',
    );
    expect(() => decorate(Parent.prototype, 'run', { get() {} })).to.throw(
      'Parent on "x": run must be a public method',
    );
    expect(() => decorate(() => {}, { ...method, metadata: undefined })).to.throw('TypeScript 5.2');
    expect(() => Action('x', { method: 'a' })(() => {}, method as never)).to.throw(
      'the method option is for classes',
    );
    expect(() => decorate({})).to.throw('what is decorated must be a function');
    expect(() => Action((() => {}) as never)).to.throw(
      "hook must be a name, as in @Action('init')",
    );
  });

  describe('@Shortcode', () => {
    class Boxes {
      @Shortcode('box')
      render(_attributes: object, content: string) {
        return `<div>${content}</div>`;
      }
    }

    it("attaches to the manager's shortcodes, and removes only its own callback", () => {
      const shortcodes = new Shortcodes();
      const manager = new EventManager(undefined, { shortcodes });
      manager.addSubscriber(Boxes)();
      expect(shortcodes.shortcodeExists('box')).to.equal(false);
      manager.addSubscriber(Boxes);
      expect(shortcodes.doShortcode('[box]a[/box]')).to.equal('<div>a</div>');
      shortcodes.addShortcode('box', () => 'newer');
      manager.removeSubscriber(Boxes);
      expect(shortcodes.doShortcode('[box]')).to.equal('newer');
    });

    it('needs the shortcodes option, and a valid tag', () => {
      expect(() => new EventManager().addSubscriber(Boxes)).to.throw(
        'Boxes.render on "box": the EventManager has no shortcodes option.',
      );
      expect(() => getDeclarations(Shortcode('a b')(() => {}))).to.throw(
        'must be a name without spaces',
      );
    });
  });

  describe('in a compiled program', () => {
    const program = (from: string) => `
      import { EventManager } from 'hookwright';
      import { Action, Filter, Hook } from '${from}';
      declare const console: { log(text: string): void };
      const log: string[] = [];
      class Parent {
        @Action('init') static boot(): void { log.push('static'); }
        @Action('init') start(): void { log.push('parent start'); }
        @Filter('title') @Filter('label', 5) mark(text: string, suffix = '?'): string { return text + suffix; }
      }
      @Hook('init', 20)
      class Child extends Parent {
        @Action('init', { once: true }) override start(): void { log.push('child start'); }
        invoke(): void { log.push('invoke'); }
      }
      for (const subscriber of [Child, new Parent()]) {
        const manager = new EventManager();
        manager.addSubscriber(subscriber);
        manager.api.doAction('init');
        log.push(manager.api.applyFilters('title', 'a', '!'), manager.api.applyFilters('label', 'b'));
      }
      console.log(JSON.stringify(log));`;
    const expected = [
      'child start',
      'static',
      'invoke',
      'a!',
      'b?',
      'parent start',
      'static',
      'a!',
      'b?',
    ];

    for (const experimentalDecorators of [false, true]) {
      for (const from of ['hookwright', 'copy']) {
        it(`work by tsc and by minifying esbuild: ${experimentalDecorators ? 'experimental' : 'standard'}, from ${from}`, () => {
          const project = new Project({ 'main.ts': program(from) });
          project.copyPackage('copy');
          project.compile({ experimentalDecorators });
          buildSync({
            absWorkingDir: project.folder,
            entryPoints: ['main.ts'],
            outfile: 'bundle.js',
            bundle: true,
            minify: true,
            logLevel: 'error',
            format: 'esm',
            target: 'es2022',
          });
          expect(JSON.parse(project.node('main.js'))).to.deep.equal(expected);
          expect(JSON.parse(project.node('bundle.js'))).to.deep.equal(expected);
        });
      }
    }
  });
});
