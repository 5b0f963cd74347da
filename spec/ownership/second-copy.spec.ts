import { expect } from 'chai';
import * as facades from '../../src/facades/index.ts';
import * as main from '../../src/index.ts';
import { Project } from '../support/project.ts';
import {
  describeTwoCopies,
  importCopy,
  itRunsUnderPlugins,
  type Copy,
} from '../support/two-copies.ts';

class Brand {
  static filters = { title: 'add' };
  static add(title: string) {
    return `${title} | Shop`;
  }
}

describe('a second copy of the package', () => {
  const host: Copy = { ...main, ...facades };
  let plugin: Copy;
  before(async () => {
    const project = new Project({}, []);
    project.copyPackage('copy');
    plugin = await importCopy(project, 'copy');
  });

  describeTwoCopies('in a plugin', () => ({ host, plugin }));

  it("shares its claims with the host's managers", () => {
    const api = new host.PluginAPI();
    const undoHost = new host.EventManager(api).addSubscriber(new Brand());
    const undoPlugin = new plugin.EventManager(api).addSubscriber(new Brand());
    undoHost();
    expect(api.hasFilter('title')).to.equal(true);
    undoPlugin();
    expect(api.hasFilter('title')).to.equal(false);
  });

  it("has its subscribers named by the host's API", () => {
    const api = new host.PluginAPI();
    new plugin.EventManager(api).addSubscriber(Brand);
    expect(api.getCallbacks('title')[0]!.subscriber).to.equal(Brand);
  });

  itRunsUnderPlugins(() => ({ host, plugin }));
});
