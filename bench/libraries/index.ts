import type { Library } from './library.ts';

/** Each is loaded on demand, so that a process holds one library only. */
export const LIBRARIES = {
  hookwright: async () => (await import('./hookwright.ts')).hookwright(),
  'plain loop': async () => (await import('./hookwright.ts')).plainLoop,
  intercepted: async () => (await import('./hookwright.ts')).intercepted,
  inspecting: async () => (await import('./hookwright.ts')).inspected({ stops: false }),
  'after stop()': async () => (await import('./hookwright.ts')).inspected({ stops: true }),
  '@wordpress/hooks': async () => (await import('./wordpress-hooks.ts')).wordPressHooks,
  tapable: async () => (await import('./tapable.ts')).tapable(),
  hookable: async () => (await import('./hookable.ts')).hookable,
} satisfies Record<string, () => Promise<Library>>;

export type LibraryName = keyof typeof LIBRARIES;

export const PEERS: LibraryName[] = ['@wordpress/hooks', 'tapable', 'hookable'];
