import { build } from 'esbuild';

// The benchmark runs as plain JavaScript, since a loader would add to what it measures.
await build({
  entryPoints: ['bench/main.ts', 'bench/sampler.ts', 'bench/probe.ts'],
  outdir: 'build/bench',
  bundle: true,
  splitting: true,
  packages: 'external',
  format: 'esm',
  platform: 'node',
  target: 'es2022',
  logLevel: 'warning',
});
