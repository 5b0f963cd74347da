import { spawnSync } from 'node:child_process';
import { expect } from 'chai';

/** Runs a program in a process that dies if it takes more memory or time, and gives its output. */
function outputOf(megabytes: number, program: string) {
  const source = `import { PluginAPI } from 'hookwright';
    const report = (error) => console.log(String(error));
    ${program}`;
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [`--max-old-space-size=${megabytes}`, '--input-type=module', '--eval', source],
    { encoding: 'utf8', timeout: 50_000 },
  );
  expect(status, stderr).to.equal(0);
  return stdout;
}

describe('in a process with little memory', () => {
  const TOO_MANY = 'RangeError: "save" has 100000 unfinished runs.';

  it('a callback that awaits and then fires its own hook is stopped', () => {
    const program = `const api = new PluginAPI({ onError() {} });
      api.addAction('save', async () => { await null; await api.doActionAsync('save'); });
      await api.doActionAsync('save').catch(report);`;
    expect(outputOf(256, program)).to.contain(TOO_MANY);
  });

  it('a fan-out through Promise.all is stopped', () => {
    const program = `const api = new PluginAPI();
      api.addAction('save', async () => {
        await null;
        await Promise.all([api.doActionAsync('save'), api.doActionAsync('save')]);
      });
      await api.doActionAsync('save').catch(report);`;
    expect(outputOf(256, program)).to.contain(TOO_MANY);
  });

  it('two callbacks that fire their own hook and catch its error are stopped', () => {
    const program = `const api = new PluginAPI();
      const again = () => { try { api.doAction('save'); } catch {} };
      api.addAction('save', again, 1);
      api.addAction('save', again, 2);
      api.doAction('save');
      report(api.didAction('save'));`;
    expect(outputOf(32, program)).to.equal('500\n');
  });

  it('a million made-up names fit', () => {
    const program = `const api = new PluginAPI();
      for (let key = 0; key < 1e6; key++) api.applyFilters('option_' + key, 0);
      report(api.didFilter('option_0'));`;
    expect(outputOf(64, program)).to.equal('1\n');
  });
});
