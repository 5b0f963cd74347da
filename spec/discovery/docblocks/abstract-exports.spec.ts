import { expect } from 'chai';
import { Project, type Files } from '../../support/project.ts';

const BODY = "{ static actions = { init: 'boot' }; boot() {} }";

const classesIn = (files: Files) =>
  JSON.parse(new Project(files).hookwright('list', 'plugins', '--json').stdout).map(
    (row: { class: string }) => row.class,
  );

describe('an abstract class', () => {
  const INDEX_FILES = [
    "export { Base, Seo } from '../lib/base.js';",
    "export * from '../lib/index.js';",
    "import { Base, Seo } from '../lib/base.js'; export { Seo }; export default Base;",
  ];
  for (const index of INDEX_FILES) {
    it(`from outside the folder is left out, unlike a concrete one, for ${index}`, () => {
      const files = {
        'lib/base.ts': `export abstract class Base ${BODY} export class Seo ${BODY}`,
        'lib/index.ts': "export { Base as Renamed, Seo } from './base.js';",
        'plugins/index.ts': index,
      };
      expect(classesIn(files)).to.deep.equal(['Seo']);
    });
  }

  it('does not take the place of the class that it extends', () => {
    const files = {
      'plugins/seo.ts': `export class Seo ${BODY}`,
      'plugins/kit.ts': "import { Seo } from './seo.js'; export abstract class Kit extends Seo {}",
    };
    expect(classesIn(files)).to.deep.equal(['Seo']);
  });
});
