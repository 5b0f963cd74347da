import { resolve } from 'node:path';
import { expect } from 'chai';
import { Project } from '../support/project.ts';

describe('the examples', () => {
  const project = new Project();
  const run = (file: string) =>
    project.node(resolve('node_modules/tsx/dist/cli.mjs'), resolve('examples', file));

  it('blog prints which hook fired, and what changed', () => {
    expect(run('blog/main.ts').split('\n')).to.deep.equal([
      'save_post fired with 1',
      'the_title fired with "hello world"',
      'the_content fired with "Hooks -- at last."',
      '  page: <h1>Hello World</h1><p id="post-1">Hooks – at last.</p>',
      '  page: <h1>Hello World</h1><p id="post-1">Hooks – at last.</p>',
      'save_post fired with 1',
      '  PostCache forgot post 1',
      'the_title fired with "hello again"',
      'the_content fired with "Edited."',
      '  page: <h1>Hello Again</h1><p id="post-1">Edited.</p>',
      '',
    ]);
  });

  it('inspect finds its two mistakes, and writes the report', () => {
    expect(run('blog/inspect.ts').match(/^[a-z-]+: \S+/gm)).to.deep.equal([
      'duplicate: PostCache.clear',
      'remove-missed: Typography.dashes',
    ]);
    expect(project.read('hookwright-report.html')).to.contain('PostCache.clear');
  });

  it('plugins discovers and activates two plugins, and renders a shortcode', () => {
    const image = (id: number) => `<img src="https://example.com/plugins/gallery/${id}.jpg">`;
    expect(run('plugins/main.ts').split('\n')).to.deep.equal([
      'Found Gallery and ReadingTime.',
      'Gallery is active.',
      'Reading Time is active.',
      `<small>1 min</small> Our week by the sea. ${image(4)}${image(7)}`,
      '',
    ]);
  });
});
