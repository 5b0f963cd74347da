import type { PluginIdentity } from '../core/registration.ts';

/** What callbacks and runs know of an activation. They can outlive it, so it holds none of the plugin. */
export class Version implements PluginIdentity {
  readonly name: string;
  readonly rank: number;
  /** From the plugin's activation to its deactivation. An upgrade hands it on. */
  readonly term: { isOver: boolean };
  /** How many async runs use it. */
  runs = 0;
  /** Is called when the last of them is over. */
  onUnused: (() => void) | undefined;

  constructor(name: string, rank: number, predecessor?: Version) {
    this.name = name;
    this.rank = rank;
    this.term = predecessor?.term ?? { isOver: false };
  }

  get isOff(): boolean {
    return this.term.isOver;
  }

  hold(): void {
    this.runs++;
  }

  release(): void {
    if (--this.runs === 0) this.onUnused?.();
  }
}
