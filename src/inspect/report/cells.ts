// The parts that the page's sections have in common.
import type { CallbackRecord } from '../recording/callbacks.ts';
import type { CallRecord, RunRecord } from '../recording/records.ts';
import type { Row } from '../recording/table.ts';
import { escapeInvisible, quote, shorten } from '../values/text.ts';
import { duration, number } from '../wording.ts';
import { markup, type Content, type Markup } from './markup.ts';

export const FIGURE_HEADS = ['Calls', 'Own time', 'Total time'];

export function figuresOf({ calls, ownTime, totalTime }: Row<unknown>): string[] {
  return [number(calls), duration(ownTime), duration(totalTime)];
}

/** It comes from the hook's name, so that an address holds when the report is written again. */
export function idOf(hook: string, span?: RunRecord | CallRecord): string {
  const name = hook.replace(/\W/g, (character) => `-${character.charCodeAt(0)}-`);
  return span ? `hook-${name}.${'calls' in span ? 'run' : 'call'}-${span.serial}` : `hook-${name}`;
}

/** A name as it is, or in quotes if it could otherwise look like another. */
export function unmistakable(name: string): string {
  const isPlain = !/^[ "]| $| {2}/.test(name) && escapeInvisible(name) === name;
  return isPlain ? shorten(name) : quote(name);
}

export function renderName(name: string): Markup {
  return markup`<code>${unmistakable(name)}</code>`;
}

export function renderCallback({ name, plugin }: CallbackRecord): Content {
  return [renderName(name), renderTag(plugin && unmistakable(plugin))];
}

export function renderTag(text: Content, kind = ''): Content {
  return text && markup` <span class="tag ${kind}">${text}</span>`;
}

export function renderTags({ failures, unfinished }: Row<unknown>): Content {
  return [
    renderTag(failures > 0 && `${number(failures)} failed`, 'failed'),
    renderTag(unfinished > 0 && `${number(unfinished)} still running`, 'unfinished'),
  ];
}

/** A row's cells: first those that hold text, and then those that hold figures. */
export function renderCells(tag: string, texts: Content[], figures: Content[] = []): Markup[] {
  return [
    ...texts.map((text) => markup`<${tag} class="text">${text}</${tag}> `),
    ...figures.map((figure) => markup`<${tag} class="figure">${figure}</${tag}> `),
  ];
}
