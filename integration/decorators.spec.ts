import { expect } from 'chai';
import { ToolProject, useTools } from './tool-project.ts';

/** A program, and the calls that it makes when each of `a`, `b` and `c` is fired once. */
interface Case {
  source: string;
  calls: string[];
}

const PARENT = `class Parent {
  @Action('a') run() { log('Parent.run'); }
  @Action('b') other() { log('Parent.other'); }
}`;

const CASES: Record<string, Case> = {
  "run a parent's hooks and a child's": {
    source: `${PARENT}
      class Subject extends Parent { @Action('c') more() { log('more'); } }`,
    calls: ['a Parent.run', 'b Parent.other', 'c more'],
  },
  'reach past an undecorated middle class, and an undecorated last one': {
    source: `${PARENT}
      class Middle extends Parent { run() { log('Middle.run'); } }
      class Child extends Middle { @Action('c') more() { log('more'); } }
      class Subject extends Child {}`,
    calls: ['a Middle.run', 'b Parent.other', 'c more'],
  },
  "replace a parent's on a decorated override": {
    source: `${PARENT}
      class Subject extends Parent { @Action('c') run() { log('Subject.run'); } }`,
    calls: ['b Parent.other', 'c Subject.run'],
  },
  "keep a grandparent's under a class decorator": {
    source: `${PARENT}
      class Child extends Parent { @Action('b') run() { log('Child.run'); } }
      @Action('c') @Action('a', { method: 'other' })
      class Subject extends Child { invoke() { log('invoke'); } }`,
    calls: ['a Parent.other', 'b Parent.other', 'b Child.run', 'c invoke'],
  },
  'inherit and override on static methods': {
    source: `class Parent {
        @Action('a') static kept() { log('kept'); }
        @Action('b') static boot() { log('Parent.boot'); }
      }
      class Subject extends Parent { @Action('c') static boot() { log('Subject.boot'); } }`,
    calls: ['a kept', 'c Subject.boot'],
  },
  'survive a decorator that wraps the method, in parent and child': {
    source: `class Parent { @wrap @Action('a') run() { log('run'); } }
      class Subject extends Parent { @Action('b') @wrap more() { log('more'); } }`,
    calls: ['a run', 'b more'],
  },
  'survive a decorator that returns a subclass': {
    source: `${PARENT}
      const subclass = (Class) => class extends Class {};
      @subclass
      class Subject extends Parent { @Action('c') run() { log('Subject.run'); } }`,
    calls: ['b Parent.other', 'c Subject.run'],
  },
  'come from each class of a ts-mixer mixin': {
    source: `import { Mixin } from 'ts-mixer';
      class A { @Action('a') @wrap first() { log('first'); } }
      class B { @Action('b') second() { log('second'); } }
      class Subject extends Mixin(A, B) { @Action('c') third() { log('third'); } }`,
    calls: ['a first', 'b second', 'c third'],
  },
  'come with a subclass factory': {
    source: `${PARENT}
      function withMore(Base) {
        class More extends Base { @wrap @Action('c') more() { log('more'); } }
        return More;
      }
      class Subject extends withMore(Parent) {}`,
    calls: ['a Parent.run', 'b Parent.other', 'c more'],
  },
};

/** autobind-decorator is itself an experimental decorator. */
const EXPERIMENTAL_CASES: Record<string, Case> = {
  'stack with @autobind in either order': {
    source: `import { boundMethod } from 'autobind-decorator';
      class Subject {
        name = 'bound';
        @Action('a') @boundMethod above() { log(this.name); }
        @boundMethod @Action('b') below() { log(this.name); }
      }`,
    calls: ['a bound', 'b bound'],
  },
  'work in a class under @autobind': {
    source: `import { boundClass } from 'autobind-decorator';
      @Action('c') @boundClass
      class Subject {
        @Action('a') run() { log('run'); }
        action__b() { log('by name'); }
        invoke() { log('invoke'); }
      }`,
    calls: ['a run', 'b by name', 'c invoke'],
  },
};

function programOf({ source }: Case) {
  return `// @ts-nocheck
    import { Action, EventManager } from 'hookwright';
    const manager = new EventManager();
    const calls = [];
    const log = (name) => calls.push(manager.api.currentAction() + ' ' + name);
    function wrap(target, _contextOrKey, descriptor) {
      const method = descriptor ? descriptor.value : target;
      const wrapper = function () { return method.call(this); };
      return descriptor ? { ...descriptor, value: wrapper } : wrapper;
    }
    ${source}
    manager.addSubscriber(new Subject());
    for (const hook of ['a', 'b', 'c']) manager.api.doAction(hook);
    console.log(JSON.stringify(calls));`;
}

/** Compiles each `.ts` file of the project to a `.js` file beside it. */
type Compile = (project: ToolProject) => void;

function withLibrary(library: string, options: object): Compile {
  return (project) => {
    project.write({
      'compile.mjs': `import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
        import { transformSync } from '${library}';
        for (const file of readdirSync('.').filter((name) => name.endsWith('.ts'))) {
          const { code } = transformSync(readFileSync(file, 'utf8'), ${JSON.stringify(options)});
          writeFileSync(file.replace(/ts$/, 'js'), code);
        }`,
    });
    project.node('compile.mjs');
  };
}

function withSwc(transform: object): Compile {
  const parser = { syntax: 'typescript', decorators: true };
  return withLibrary('@swc/core', { jsc: { parser, target: 'es2022', transform } });
}

function withBabel(version: string): Compile {
  return withLibrary('@babel/core', {
    plugins: [['@babel/plugin-proposal-decorators', { version }]],
  });
}

function withTsc(experimentalDecorators: boolean): Compile {
  return (project) => project.compile({ experimentalDecorators });
}

const STANDARD_COMPILERS = {
  tsc: withTsc(false),
  'SWC, version 2022-03': withSwc({ decoratorVersion: '2022-03' }),
  'SWC, version 2023-11': withSwc({ decoratorVersion: '2023-11' }),
  Babel: withBabel('2023-11'),
};

const EXPERIMENTAL_COMPILERS = {
  tsc: withTsc(true),
  SWC: withSwc({ legacyDecorator: true }),
  Babel: withBabel('legacy'),
};

function describeCompiler(title: string, compile: Compile, cases: Record<string, Case>) {
  describe(title, () => {
    let project: ToolProject;
    useTools();
    before(() => {
      const files = Object.values(cases).map((each, index) => [`${index}.ts`, programOf(each)]);
      project = new ToolProject(Object.fromEntries(files));
      compile(project);
    });

    for (const [index, [behaviour, { calls }]] of Object.entries(cases).entries()) {
      it(behaviour, () => {
        expect(JSON.parse(project.node(`${index}.js`))).to.deep.equal(calls);
      });
    }
  });
}

for (const [name, compile] of Object.entries(STANDARD_COMPILERS)) {
  describeCompiler(`standard decorators from ${name}`, compile, CASES);
}

for (const [name, compile] of Object.entries(EXPERIMENTAL_COMPILERS)) {
  const cases = { ...CASES, ...EXPERIMENTAL_CASES };
  describeCompiler(`experimental decorators from ${name}`, compile, cases);
}
