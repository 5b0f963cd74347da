import { isObject, isString } from '../validation/values.ts';

/** Words that can name a property or an export, but not a class or a variable. */
const RESERVED_WORD =
  /^(arguments|await|break|case|catch|class|const|continue|debugger|default|delete|do|else|enum|eval|export|extends|false|finally|for|function|if|implements|import|in|instanceof|interface|let|new|null|package|private|protected|public|return|static|super|switch|this|throw|true|try|typeof|var|void|while|with|yield)$/;

/** Plain data as JavaScript source. Properties that are `undefined` are left out. */
export function literal(value: unknown): string {
  if (isString(value)) return stringLiteral(value);
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (!isObject(value)) return String(value);
  const given = Object.entries(value).filter(([, each]) => each !== undefined);
  return `{ ${given.map(([key, each]) => `${propertyKey(key)}: ${literal(each)}`).join(', ')} }`;
}

/** JSON's escapes, in single quotes, and with nothing left that could end a `<script>`. */
function stringLiteral(text: string): string {
  const escaped = JSON.stringify(text)
    .slice(1, -1)
    .replaceAll('\\"', '"')
    .replaceAll("'", "\\'")
    .replaceAll('<', toEscape);
  return `'${escapeControls(escaped)}'`;
}

/** A name as the key in an object literal. Written plainly, `__proto__` would set the prototype. */
export function propertyKey(name: string): string {
  return /^[a-z]\w*$/i.test(name) ? name : `[${stringLiteral(name)}]`;
}

/** Spells out the characters that would steer a terminal or an editor, instead of showing in it. */
export function escapeControls(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, (control) =>
    control < ' ' ? JSON.stringify(control).slice(1, -1) : toEscape(control),
  );
}

function toEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** A name that a variable can have. It takes any value, as a class's `name` can be any. */
export function identifier(name: unknown, fallback: string): string {
  const word = isString(name) ? identifierName(name) : '';
  return word && !RESERVED_WORD.test(word) ? word : fallback;
}

/** Drops the characters that an identifier cannot have. What is left may be empty, or reserved. */
export function identifierName(text: string): string {
  return text.replace(/[^\p{ID_Continue}$]/gu, '').replace(/^[^\p{ID_Start}$_]+/u, '');
}
