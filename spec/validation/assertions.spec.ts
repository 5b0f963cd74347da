import { expect } from 'chai';
import { PluginAPI } from '../../src/index.ts';

describe('options', () => {
  const create = (options: unknown) => () => new PluginAPI(options as never);

  it('may be undefined, each of them', () => {
    expect(create({ strict: undefined, onError: undefined })).not.to.throw();
  });

  it('must be an object', () => {
    expect(create([])).to.throw(TypeError, 'PluginAPI: options must be an object, not an array.');
  });

  it('must keep their rules', () => {
    expect(create({ maxDepth: '5' })).to.throw(
      'maxDepth must be a whole number or Infinity, not "5"',
    );
  });

  for (const name of ['strcit', 'constructor']) {
    it(`do not include ${name}, and the error lists those that there are`, () => {
      expect(create({ [name]: undefined })).to.throw(`"${name}" is not one of hooks, strict, `);
    });
  }
});
