// The parts that the page's tables have in common.
import type { CallbackRecord } from '../recording/records.ts';
import type { Tally } from '../recording/totals.ts';
import { count, unmistakable } from './format.ts';
import { markup, type Markup } from './markup.ts';

/** The name of a hook, a callback or a plugin. */
export function renderName(name: string): Markup {
  return markup`<code>${unmistakable(name)}</code>`;
}

/** A callback's name, plugin and place, which together tell it from others of the same name. */
export function renderCallback({ name, plugin, site }: CallbackRecord): Markup {
  const location = site?.location;
  const owner =
    plugin !== undefined &&
    markup` <span class="tag plugin" title="Plugin">${unmistakable(plugin)}</span>`;
  const place =
    location &&
    markup` <span class="site" title="Added at ${location}">${shortenPath(location)}</span>`;
  return markup`${renderName(name)}${owner}${place}`;
}

/** A tag for each sort of call that did not simply return. */
export function renderTags(tally: Tally): Markup {
  const { errors, timeouts, contractErrors, vetoes, unfinished } = tally;
  const tags: [kind: string, amount: number, noun: string, plural?: string][] = [
    ['error', errors - timeouts - contractErrors, 'error'],
    ['timeout', timeouts, 'timeout'],
    ['contract', contractErrors, 'contract error'],
    ['veto', vetoes, 'veto', 'vetoes'],
    ['unfinished', unfinished, 'still running', 'still running'],
  ];
  return markup`${tags.map(
    ([kind, amount, noun, plural]) =>
      amount > 0 && markup` <span class="tag ${kind}">${count(amount, noun, plural)}</span>`,
  )}`;
}

/** The head of a table. Columns whose cells are figures come last. */
export function renderHead(names: string[], figures: string[]): Markup {
  const cells = [
    ...names.map((name) => markup`<th>${name}</th>`),
    ...figures.map((name) => markup`<th class="figure">${name}</th>`),
  ];
  return markup`<thead><tr>${cells}</tr></thead>`;
}

export function renderFigures(figures: (string | number)[]): Markup[] {
  return figures.map((figure) => markup` <td class="figure">${figure}</td>`);
}

/** The file and its folder. */
function shortenPath(location: string): string {
  return location.split(/[\\/]/).slice(-2).join('/');
}
