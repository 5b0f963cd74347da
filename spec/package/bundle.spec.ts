import { expect } from 'chai';
import { bundle, sizeOf } from '../support/bundle.ts';

describe('a bundle', () => {
  it('of PluginAPI is at most 4,500 bytes, minified and gzipped', () => {
    expect(sizeOf('PluginAPI')).to.be.at.most(4500);
  });

  it('with EventManager is at most 7,500', () => {
    expect(sizeOf('PluginAPI, EventManager')).to.be.at.most(7500);
  });

  it('holds only the styles and entries that are imported', () => {
    const everything = bundle(
      ['', '/facades', '/inspect', '/wordpress']
        .map((entry) => `export * from 'hookwright${entry}';`)
        .join(''),
    );
    const managerOnly = bundle("export { EventManager } from 'hookwright';");
    const traces = [
      'Symbol.metadata??=',
      'deregister',
      'methodHooks',
      'addsItself=',
      'api.add$',
      'doShortcode',
      'pluginDirUrl',
      'defaultEventManager',
      'traceEvents',
      '@wordpress/hooks',
    ];
    expect(traces.filter((trace) => everything.includes(trace))).to.deep.equal(traces);
    expect(traces.filter((trace) => managerOnly.includes(trace))).to.deep.equal([]);
  });
});
