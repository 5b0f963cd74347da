import { SourceMap, type SourceMapping } from 'node:module';
import { bundle } from './bundle.ts';

/** The package's source files of which some code is left in a program's bundle. */
export function bundledSources(program: string, conditions?: string[]): string[] {
  const output = bundle(program, { minify: false, sourcemap: 'inline', conditions });
  const [code = '', encodedMap = ''] = output.split(/^\/\/# sourceMappingURL=.*base64,/m);
  const map = new SourceMap(JSON.parse(Buffer.from(encodedMap, 'base64').toString()));

  // The map's own list of sources also names files that were shaken out, so each line is looked up.
  const sources = code.split('\n').flatMap((line, index) => {
    const mapping: Partial<SourceMapping> = map.findEntry(index, line.length);
    const isCode = mapping.generatedLine === index && !/^\s*(\/\/|$)/.test(line);
    return isCode ? [mapping.originalSource!] : [];
  });
  return [...new Set(sources)].filter((source) => source.startsWith('src/'));
}
