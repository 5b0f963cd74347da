import { expect } from 'chai';
import { ToolProject, useTools } from './tool-project.ts';

describe('in Vue', () => {
  useTools();

  /** Runs the statements, and gives what they return. */
  function evaluate(statements: string) {
    return new ToolProject({}).evaluate(`
      import { EventManager, PluginAPI, Registry, Shortcodes } from 'hookwright';
      import { computed, reactive, ref } from 'vue';
      class Counter {
        static filters = { count: 'increase' };
        step = 1;
        increase(count) { return count + this.step; }
      }
      console.log(JSON.stringify(await (async () => { ${statements} })()));`);
  }

  it('a PluginAPI in a ref runs a hook, also when it is hot', () => {
    const count = evaluate(`
      const api = ref(new PluginAPI());
      api.value.addFilter('count', (count) => count + 1);
      let count = 0;
      for (let run = 0; run < 5000; run++) count = api.value.applyFilters('count', count);
      return count;`);
    expect(count).to.equal(5000);
  });

  it('a PluginAPI in a ref runs an async hook', () => {
    const count = evaluate(`
      const api = ref(new PluginAPI());
      api.value.addFilter('count', async (count) => count + 1);
      return api.value.applyFiltersAsync('count', 0);`);
    expect(count).to.equal(1);
  });

  it('an EventManager in reactive() adds and removes a subscriber', () => {
    const { added, removed } = evaluate(`
      const { manager } = reactive({ manager: new EventManager() });
      const counter = new Counter();
      manager.addSubscriber(counter);
      const added = manager.api.applyFilters('count', 0);
      manager.removeSubscriber(counter);
      return { added, removed: manager.api.applyFilters('count', 0) };`);
    expect(added).to.equal(1);
    expect(removed).to.equal(0);
  });

  it('a Registry in reactive() adds a callback', () => {
    const count = evaluate(`
      const { manager } = reactive({ manager: new EventManager() });
      const registry = reactive(new Registry(manager));
      registry.addFilter('count', (count) => count + 1);
      registry.register();
      return manager.api.applyFilters('count', 0);`);
    expect(count).to.equal(1);
  });

  it('Shortcodes in a ref render', () => {
    const text = evaluate(`
      const shortcodes = ref(new Shortcodes());
      shortcodes.value.addShortcode('year', () => 2000);
      return shortcodes.value.doShortcode('[year]');`);
    expect(text).to.equal('2000');
  });

  it('a computed value follows the state of a reactive subscriber', () => {
    const counts = evaluate(`
      const manager = new EventManager();
      const counter = reactive(new Counter());
      manager.addSubscriber(counter);
      const count = computed(() => manager.api.applyFilters('count', 0));
      const first = count.value;
      counter.step = 5;
      return [first, count.value];`);
    expect(counts).to.deep.equal([1, 5]);
  });
});
