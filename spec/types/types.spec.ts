import { spawnSync } from 'node:child_process';
import { expect } from 'chai';
import { Project, TSC } from '../support/project.ts';

describe('the built declarations', () => {
  for (const flags of [[], ['--experimentalDecorators']]) {
    it(`accept and refuse what the .test-d.ts files say ${flags.join()}`, () => {
      const { status, stdout } = spawnSync(
        process.execPath,
        [TSC, '--project', 'spec/types', ...flags],
        { encoding: 'utf8' },
      );
      expect({ status, stdout }).to.deep.equal({ status: 0, stdout: '' });
    });
  }

  it("are sound themselves, without Node's or chai's types", () => {
    const entries = ['', '/facades', '/inspect', '/wordpress', '/testing', '/node'];
    const project = new Project({
      'main.ts': entries.map((entry) => `export * from 'hookwright${entry}';`).join('\n'),
    });
    expect(() => project.compile({ noEmit: true, skipLibCheck: false })).not.to.throw();
  });
});
