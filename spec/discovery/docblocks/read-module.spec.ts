import { expect } from 'chai';
import { readModule } from '../../../src/discovery/docblocks/read-module.ts';

const hooksIn = (text: string, file = 'a.ts') =>
  readModule(file, text).classes.flatMap(({ name, declarations }) =>
    declarations.map(({ hook, method }) => `${name}.${method} ${hook}`),
  );

describe('the docblock of a class', () => {
  const FOUND = {
    'above a comment line': '/** @hook x */\n// note\nexport class A {}',
    'above a comment line, with CRLF': '/** @hook x */\r\n// note\r\nexport class A {}',
    'above a decorator': '/** @hook x */\n@Service({\n  a: 1,\n})\nexport class A {}',
    'below a decorator': '@Service()\n/** @hook x */\nexport class A {}',
    'above a variable': '/** @hook x */\nexport const A = class {};',
    "above a compiler's wrapper": '/** @hook x */\nlet A = (() => {\n  var A = class {};\n})();',
  };
  for (const [place, text] of Object.entries(FOUND)) {
    it(`may stand ${place}`, () => {
      expect(hooksIn(text)).to.deep.equal(['A.invoke x']);
    });
  }

  const NOT_FOUND = {
    'a blank line': '/** @hook x */\n\nexport class A {}',
    'a comment line and a blank line': '/** @hook x */\n// note\n\nexport class A {}',
    'a statement': '/** @hook x */\nrun();\nexport class A {}',
  };
  for (const [gap, text] of Object.entries(NOT_FOUND)) {
    it(`is not one that is followed by ${gap}`, () => {
      expect(hooksIn(text)).to.deep.equal([]);
    });
  }

  it('is not one inside the class that it extends', () => {
    const text = 'class A extends mix(class B { /** @hook x */ run() {} }) {}';
    expect(hooksIn(text)).to.deep.equal(['B.run x']);
  });
});

describe("a docblock that SWC's CommonJS output has taken off its class", () => {
  const MOVED = {
    'ahead of "use strict"': '/** @hook x */ "use strict";',
    'in the getter of the default export': '_export({ get /** @hook x */ default() {} });',
  };
  for (const [place, code] of Object.entries(MOVED)) {
    it(`is an error ${place}`, () => {
      expect(() => hooksIn(`${code}\nclass A { invoke() {} }`, 'a.cjs')).to.throw(
        'a.cjs:1: the compiler has moved this @hook away from its class.',
      );
    });

    it(`is passed over ${place}, if no class has an invoke method`, () => {
      expect(hooksIn(`${code}\nclass A { run() {} }`, 'a.cjs')).to.deep.equal([]);
    });
  }

  it('is told from a file header', () => {
    const text = '/** @hook x */\n"use strict";\nclass A { invoke() {} }';
    expect(hooksIn(text, 'a.cjs')).to.deep.equal([]);
  });
});

describe('the docblock of a method', () => {
  it('may stand above a comment line or a blank one', () => {
    expect(hooksIn('class A { /** @hook x */\n// note\n\nrun() {} }')).to.deep.equal(['A.run x']);
  });

  it('is not that of a method above it that was commented out', () => {
    const text = 'class A { /** @hook x */\n// old() {}\n/** Runs. */\nrun() {} }';
    expect(hooksIn(text)).to.deep.equal([]);
  });
});

describe('the docblock parser', () => {
  const SYNTAX = [
    ['a.ts', 'class B { @v.string().required() name?: string; }'],
    ['a.ts', 'class B { @v.list[0] accessor name = 1; constructor(@Inject() db: Db) {} }'],
    ['a.ts', 'export @sealed class B {}'],
    ['a.ts', 'export @sealed class B { @v.string().required() name?: string; }'],
    ['a.ts', 'export default @sealed class { @v.string().required() name?: string; }'],
    ['a.js', 'const b = c ? async (d) : e;'],
    ['a.ts', 'const b = <string>value; await using c = open();'],
    ['a.ts', "import b from './b.json' assert { type: 'json' }; import defer * as c from 'c';"],
    ['a.cts', "import b = require('b'); export = b;"],
    ['a.tsx', 'const b = <p>{1 as number}</p>;'],
    ['a.jsx', 'const b = <p />;'],
    ['a.js', 'const b = <p />, c = (d: number) => d;'],
    ['a.cjs', 'var await = 010; with (b) return;'],
  ] as const;
  for (const [file, code] of SYNTAX) {
    it(`reads ${file} with ${code}`, () => {
      expect(hooksIn(`class A { /** @hook x */ run() {} }\n${code}`, file)).to.deep.equal([
        'A.run x',
      ]);
    });
  }

  it('passes over a file that it cannot parse, if that has no tags', () => {
    expect(hooksIn('abstract class A {} 1 |> %')).to.deep.equal([]);
  });

  it('says so if that would lose a hook', () => {
    expect(() => hooksIn('/** @hook x */ class A {} 1 |> %')).to.throw(
      'a.ts: its @hook tags cannot be read',
    );
  });
});
