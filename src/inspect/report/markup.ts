/** Text that is HTML already. All other text is escaped on its way into a page. */
export class Markup extends String {}

export type Content = Markup | string | number | false | undefined | readonly Content[];

/** A template whose values stay text, in elements and in quoted attributes alike. */
export function markup(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(parts.reduce((text, part, index) => text + toHTML(values[index - 1]) + part));
}

function toHTML(content: Content): string {
  if (content === false || content === undefined) return '';
  if (content instanceof Markup) return content.toString();
  if (typeof content === 'object') return content.map(toHTML).join('');
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
