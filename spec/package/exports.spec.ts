import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { Project } from '../support/project.ts';

/** Each of these names is a promise: add to them with care, and never take one away. */
const EXPORTS = {
  '.': {
    values:
      'Action AutoSubscriber EventManager Filter Hook HookContractError HookTimeoutError PluginAPI Plugins Registry Shortcode Shortcodes buildUniqueId deferCalls defineAction defineAsyncFilter defineFilter defineHooks getDeclarations isActionSubscriber isFilterSubscriber toSource',
    types:
      'ActionMap ActionSubscriber Callback CallbackInfo CallbackOptions Declaration DeclarationInit DeclarationOptions DecoratorOptions Deferred DeferredCall ErrorContext EventManagerAware EventManagerOptions FilterMap FilterSubscriber HookDecorator HookDefinitions HookEngine HookMap HooksOf Plugin PluginAPIOptions PluginsOptions RegistryOptions ShortcodeAttributes ShortcodeCall ShortcodeCallback ShortcodeMap ShortcodeSubscriber SubscriberOptions',
  },
  './facades': {
    values: 'Actions Filters getDefaultEventManager setDefaultEventManager',
    types: '',
  },
  './inspect': {
    values: 'findConflict inspect',
    types:
      'CallbackSummary HookSummary InspectOptions InspectedCall InspectedRun Inspector Problem Summary',
  },
  './wordpress': { values: 'fromWordPressHooks', types: 'WordPressBridge WordPressHooks' },
  './testing': { values: 'chaiHooks createTestHost watchHook', types: '' },
  './node': { values: 'discover', types: 'DiscoverOptions' },
};

describe("the package's entries", () => {
  const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));

  it('are these and no others', () => {
    expect(Object.keys(exports)).to.deep.equal([...Object.keys(EXPORTS), './package.json']);
  });

  for (const [entry, { values, types }] of Object.entries(EXPORTS)) {
    it(`export the promised names from ${entry}`, async () => {
      const lists = readFileSync(exports[entry].types.require, 'utf8').match(/(?<=\{)[^}]*/g)!;
      const declared = lists.join().match(/(?!type\b)\b\w+/g);
      expect(Object.keys(await import(`hookwright${entry.slice(1)}`)).join(' ')).to.equal(values);
      expect(declared).to.have.members(`${values} ${types}`.trim().split(' '));
    });
  }

  it('keep the name of each class, which messages and stack traces show', async () => {
    for (const [name, value] of Object.entries(await import('hookwright'))) {
      const isClass = typeof value === 'function' && value.toString().startsWith('class');
      if (isClass) expect(value).to.have.property('name', name);
    }
  });

  it('share one copy of each class, by import and by require', () => {
    const isShared = new Project().evaluate(`import { createRequire } from 'node:module';
      import { EventManager } from 'hookwright';
      import { getDefaultEventManager } from 'hookwright/facades';
      const require = createRequire(import.meta.url);
      const same = [getDefaultEventManager() instanceof EventManager];
      for (const entry of ${JSON.stringify(Object.keys(EXPORTS))}) {
        const name = 'hookwright' + entry.slice(1);
        for (const [key, value] of Object.entries(await import(name))) same.push(require(name)[key] === value);
      }
      console.log(JSON.stringify([...new Set(same)]));`);
    expect(isShared).to.deep.equal([true]);
  });
});
