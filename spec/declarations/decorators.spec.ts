import { inherits } from 'node:util';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { Mixin, settings } from 'ts-mixer';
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

  it('count when they are applied after the class has been read', () => {
    class Job {
      invoke() {}
    }
    Action('first')(Job);
    declared(Job);
    Action('second')(Job);
    expect(declared(Job)).to.include('action second invoke 10 Infinity');
  });

  it('order a method by before, whatever its priority', () => {
    class Titles {
      @Filter('title', { id: 'seo/title' })
      brand(title: string) {
        return `${title} | Blog`;
      }
      @Filter('title', { priority: 20, before: 'seo/title' })
      shout(title: string) {
        return title.toUpperCase();
      }
    }
    const manager = new EventManager();
    manager.addSubscriber(new Titles());
    expect(manager.api.applyFilters('title', 'Hello')).to.equal('HELLO | Blog');
  });

  describe('on a plain function', () => {
    const createAdder = () => Filter('sum', 5)((a: number, b: number) => a + b);

    it('return the function', () => {
      const add = () => {};
      expect(Filter('sum')(add)).to.equal(add);
    });

    it('make it a subscriber', () => {
      const manager = new EventManager();
      const add = createAdder();
      manager.addSubscriber(add);
      expect(manager.api.applyFilters('sum', 1, 2)).to.equal(3);
      expect(manager.api.hasFilter('sum', add)).to.equal(5);
    });

    it('let removeSubscriber remove it', () => {
      const manager = new EventManager();
      const add = createAdder();
      manager.addSubscriber(add);
      expect(manager.removeSubscriber(add)).to.equal(true);
      expect(manager.api.hasFilter('sum')).to.equal(false);
    });
  });

  describe('refuse at once', () => {
    const decorate = Action('x') as (...args: unknown[]) => unknown;
    const method = { kind: 'method', name: 'run', metadata: {} };

    it('a field', () => {
      expect(() => decorate(undefined, { ...method, kind: 'field' })).to.throw(
        'run must be a public method',
      );
    });

    it('a private method', () => {
      expect(() => decorate(() => {}, { ...method, private: true })).to.throw(
        'run must be a public method',
      );
    });

    it('a method that was turned into a getter of something else', () => {
      expect(() => decorate(Parent.prototype, 'run', { get() {} })).to.throw(
        'Parent on "x": run must be a public method',
      );
    });

    it('a getter, without calling it', () => {
      class Lazy {
        get run(): never {
          throw new Error('The getter was called');
        }
      }
      const descriptor = Object.getOwnPropertyDescriptor(Lazy.prototype, 'run');
      expect(() => decorate(Lazy.prototype, 'run', descriptor)).to.throw(
        'Lazy on "x": run must be a public method',
      );
    });

    it('a method of an object literal', () => {
      const literal = { run() {} };
      expect(() => decorate(literal, 'run', { value: literal.run })).to.throw(
        'run is in an object literal. Move it to a class.',
      );
    });

    it('a compiler that gives no metadata', () => {
      expect(() => decorate(() => {}, { ...method, metadata: undefined })).to.throw(
        'TypeScript 5.2',
      );
    });

    it('the method option on a method', () => {
      expect(() => Action('x', { method: 'a' })(() => {}, method as never)).to.throw(
        'the method option is for classes. Remove the option.',
      );
    });

    it('an object', () => {
      expect(() => decorate({})).to.throw('what is decorated must be a function');
    });

    it('a missing hook', () => {
      expect(() => Action((() => {}) as never)).to.throw(
        "hook must be a name, as in @Action('init')",
      );
    });
  });

  it("on an override replace the parent's, though both its method and its class are wrapped", () => {
    const wrap = (method) => () => method();
    const subclass = (Class) => class extends Class {};
    @subclass
    class Child extends Parent {
      @wrap
      @Action('c')
      override run() {}
    }
    expect(declared(Child)).to.deep.equal([parents[2], 'action c run 10 Infinity']);
  });

  describe('are inherited', () => {
    class Mailer {
      @Action('mail')
      send() {}
      @Action('boot')
      static boot() {}
    }

    it('from each class of a ts-mixer mixin', () => {
      class Both extends Mixin(Mailer, Parent) {}
      expect(declared(Both)).to.deep.equal([
        'action mail send 10 Infinity',
        ...parents,
        'action boot static boot 10 Infinity',
      ]);
    });

    for (const strategy of ['prototypeStrategy', 'staticsStrategy'] as const) {
      describe(`with ts-mixer's ${strategy} set to proxy`, () => {
        before(() => (settings[strategy] = 'proxy'));
        after(() => (settings[strategy] = 'copy'));

        it('from each class', () => {
          class Both extends Mixin(Mailer, Parent) {}
          expect(declared(Both)).to.have.members([
            'action mail send 10 Infinity',
            ...parents,
            'action boot static boot 10 Infinity',
          ]);
        });
      });
    }

    it('from a mixin whose classes share a parent, less what one of them overrides', () => {
      class Left extends Parent {
        @Action('left')
        override run() {}
      }
      class Right extends Parent {
        @Action('right')
        more() {}
      }
      class Both extends Mixin(Left, Right) {}
      expect(declared(Both)).to.have.members([
        'action left run 10 Infinity',
        'action kept other 10 Infinity',
        'action right more 10 Infinity',
      ]);
    });

    it('with a method that is copied by hand', () => {
      class Job {}
      Object.assign(Job.prototype, { send: Mailer.prototype.send });
      expect(declared(Job)).to.deep.equal(['action mail send 10 Infinity']);
    });

    it('except with a method that is copied under another name', () => {
      class Job {}
      Object.assign(Job.prototype, { post: Mailer.prototype.send });
      expect(declared(Job)).to.deep.equal([]);
    });

    it('through util.inherits, which leaves out static methods', () => {
      function Job() {}
      inherits(Job, Mailer);
      expect(declared(Job)).to.deep.equal(['action mail send 10 Infinity']);
    });

    it('by a constructor that wraps the class and shares its prototype', () => {
      function Wrapper() {
        return new Parent();
      }
      Wrapper.prototype = Parent.prototype;
      expect(declared(Wrapper)).to.deep.equal(parents);
    });
  });

  describe('under node --frozen-intrinsics', () => {
    const source = `
      import { Filter, EventManager } from 'hookwright';
      declare const console: { log(text: string): void };
      class Titles { @Filter('title') mark(title: string) { return title + '!'; } }
      const manager = new EventManager();
      manager.addSubscriber(new Titles());
      console.log(manager.api.applyFilters('title', 'frozen'));`;

    function compile(options?: object) {
      const project = new Project({ 'main.ts': source });
      project.compile(options);
      return project;
    }

    it('do not keep PluginAPI from loading', () => {
      const program = `import { PluginAPI } from 'hookwright';
        console.log(new PluginAPI().applyFilters('count', 1));`;
      expect(new Project().evaluate(program, '--frozen-intrinsics')).to.equal(1);
    });

    it('work as experimental decorators', () => {
      const project = compile({ experimentalDecorators: true });
      expect(project.node('--frozen-intrinsics', 'main.js')).to.equal('frozen!\n');
    });

    it('say what they need as standard decorators from tsc', () => {
      // With frozen intrinsics, Node prints an uncaught error without its message.
      const program = `await import('./main.js')
        .catch((error) => console.log(JSON.stringify(error.message)));`;
      expect(compile().evaluate(program, '--frozen-intrinsics')).to.contain(
        'load hookwright before that happens: node --require hookwright',
      );
    });

    it('work as standard decorators from tsc once they have it', () => {
      const output = compile().node('--frozen-intrinsics', '--require', 'hookwright', 'main.js');
      expect(output).to.equal('frozen!\n');
    });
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
    const program = `
      import { EventManager } from 'hookwright';
      import { Action, Filter, Hook } from 'copy';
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
      it(`work from a second copy of the package, by tsc and by minifying esbuild: ${experimentalDecorators ? 'experimental' : 'standard'}`, () => {
        const project = new Project({ 'main.ts': program });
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
  });
});
