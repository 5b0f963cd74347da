// See `CHUNKING_ENTRY` in build-modules.ts.
export * from '../src/index.ts';
