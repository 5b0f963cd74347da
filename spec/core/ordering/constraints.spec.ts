import { expect } from 'chai';
import { PluginAPI } from '../../../src/index.ts';

describe('a target of before or after', () => {
  it('may be an id written with an @, as it is for removeFilter', () => {
    const api = new PluginAPI();
    api.addFilter('title', (title) => `${title} seo`, { id: 'seo' });
    api.addFilter('title', (title) => `${title} mine`, { before: '@seo' });
    expect(api.applyFilters('title', 'a')).to.equal('a mine seo');
  });
});
