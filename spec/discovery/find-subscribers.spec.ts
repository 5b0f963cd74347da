import { expect } from 'chai';
import { discoverEach, type Files } from '../support/project.ts';

const BODY = "{ static actions = { init: 'boot' }; boot() {} }";
const LIBRARY = {
  'lib/base.ts': `export abstract class Base ${BODY} export class Seo ${BODY}`,
  'lib/index.ts': "export { Base as Renamed, Seo } from './base.js';",
};

describe('an abstract class is left out, unlike a concrete one,', () => {
  const PROJECTS: Record<string, Files> = {
    'if it is passed on from outside the folder': {
      ...LIBRARY,
      'plugins/index.ts': "export { Base, Seo } from '../lib/base.js';",
    },
    'if it is passed on by export *': {
      ...LIBRARY,
      'plugins/index.ts': "export * from '../lib/index.js';",
    },
    'if it is imported and then exported': {
      ...LIBRARY,
      'plugins/index.ts':
        "import { Base, Seo } from '../lib/base.js'; export { Seo }; export default Base;",
    },
    'if it extends the concrete one': {
      'plugins/seo.ts': `export class Seo ${BODY}`,
      'plugins/kit.ts': "import { Seo } from './seo.js'; export abstract class Kit extends Seo {}",
    },
    'if a decorator puts a subclass in its place': {
      'plugins/seo.ts': `export class Seo ${BODY}`,
      'plugins/kit.ts': `const wrap = (Base: any) => class Wrapped extends Base {};
        @wrap export abstract class Kit ${BODY}`,
    },
  };
  const classesIn = discoverEach(PROJECTS, 'found.map(({ name }) => name)');

  for (const name of Object.keys(PROJECTS)) {
    it(name, () => {
      expect(classesIn(name)).to.deep.equal(['Seo']);
    });
  }
});
