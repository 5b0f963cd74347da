import { build } from 'esbuild';

// The benchmark runs as plain JavaScript, since a loader would add to what it measures.
await build({
  entryPoints: {
    main: 'bench/main.ts',
    // These are started by their file names, so they and the chunks must share a folder.
    sampler: 'bench/speed/sampler.ts',
    'growth-probe': 'bench/growth/probe.ts',
    'memory-probe': 'bench/memory/probe.ts',
  },
  outdir: 'build/bench',
  bundle: true,
  splitting: true,
  packages: 'external',
  format: 'esm',
  platform: 'node',
  target: 'es2022',
  logLevel: 'warning',
});
