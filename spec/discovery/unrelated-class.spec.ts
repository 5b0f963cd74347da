import { expect } from 'chai';
import { discover } from '../../src/discovery/index.ts';
import { EventManager } from '../../src/index.ts';
import { messageOf } from '../support/helpers.ts';
import { Project } from '../support/project.ts';

const find = (source: string) =>
  discover(new Project({ 'a.js': source }).folder, new EventManager());
const withMember = (member: string) =>
  `import { Action } from 'hookwright'; export class A { ${member}; clear() {} }`;

describe("a class with a member that has a map's name", () => {
  const UNRELATED = [
    "static filters = ['status', 'date']",
    "static filters = 'all'",
    'static filters = null',
    'static filters = { isActive: true }',
    "static filters = { status: ['open', 'closed'] }",
    'static actions = new Map()',
    "static getFilters() { return ['status'] }",
    'static getFilters(request) { return request.query }',
    "getFilters() { return { status: 'open' } }",
  ];
  for (const member of UNRELATED) {
    it(`is skipped for ${member}`, async () => {
      expect(await find(withMember(member))).to.deep.equal([]);
    });
  }

  const MISTAKES = [
    "static actions = { save: 'claer' }",
    'static filters = { title: (text) => text }',
    "static filters = { title: { callback: 'typo' } }",
    'static actions = { save: A.prototype.claer }',
    "static *getActions() { yield ['save', 'clear'] }",
    "getActions() { return { save: 'clear' } }",
    'action__save = () => {}',
    "static actions = { save: ['claer', 5] }",
    "static actions = { save: [['claer']] }",
    "static actions = { save: ['clear', '5'] }",
    "static actions = { save: { method: 'claer' } }",
    "static actions = { save: { metod: 'clear' } }",
    'static actions = { save: A.prototype.clear }',
    "static actions = new Map([['save', 'clear']])",
    "static getActions() { return ['save', 'clear'] }",
    "static async getActions() { return { save: 'clear' } }",
    'static getActions() { return { save: missing } }',
    "static filters = ['status']; action__save() {}",
    "static filters = ['status']; /** @hook save */ save() {}",
    "static filters = ['status']; static { Action('save', { method: 'clear' })(this) }",
  ];
  for (const member of MISTAKES) {
    it(`fails, and mentions exclude, for ${member}`, async () => {
      expect(await messageOf(find(withMember(member)))).to.match(
        /a\.js(:1)?: .* exclude option\.$/,
      );
    });
  }

  it('is skipped if it is a function without methods', async () => {
    const source = "export function reducer() {} reducer.actions = { ADD: 'todos/add' };";
    expect(await find(source)).to.deep.equal([]);
  });

  it('fails for a typo if it is compiled to ES5', async () => {
    const source =
      "export function A() {} A.actions = { save: 'claer' }; A.prototype.clear = function () {};";
    expect(await messageOf(find(source))).to.contain('A.claer');
  });
});
