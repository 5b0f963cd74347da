import type { Comment, File, Node } from '@babel/types';
import { childrenOf, isClassNode, methodNameOf, nameOf, walk } from './syntax-tree.ts';
import { hasHookTag } from './tags.ts';

/** A comment with a `@hook` tag. */
export interface TaggedComment {
  comment: Comment;
  /** The class or method that it is on. Nothing if it is on neither, or is no docblock. */
  subject: Node | undefined;
}

/**
 * Another docblock, after a blank line or a line comment. The one before may then be a file header,
 * or belong to a method that was commented out.
 */
const LATER_DOCBLOCK = /(?:\n[ \t\r]*\n|^\s*\/\/)[^]*\/\*\*/m;

/** Finds what each comment with a `@hook` tag is on, and leaves out those on functions. */
export function placeTags({ program, comments }: File, text: string): TaggedComment[] {
  return (comments ?? []).filter(isTagged).flatMap((comment) => {
    const next = nodeAfter(comment, program);
    if (!next) return { comment, subject: undefined };
    const subject = subjectOf(next);
    if (isPlainFunction(subject, text)) return [];
    const isPlaced =
      (isClassNode(subject) || methodNameOf(subject)) &&
      text.startsWith('/**', comment.start) &&
      !LATER_DOCBLOCK.test(text.slice(comment.end, next.start!));
    return { comment, subject: isPlaced ? subject : undefined };
  });
}

/** A line comment counts only if it begins with the tag, unlike code that is commented out. */
function isTagged({ type, value }: Comment): boolean {
  return type === 'CommentBlock' ? hasHookTag(value) : /^\s*@hook[\s:]/.test(value);
}

/** The next node in the same block or list, or the one in whose head the comment is. */
function nodeAfter(comment: Comment, outer: Node): Node | undefined {
  const start = comment.start!;
  if (isClassNode(outer) && start < (outer.superClass ?? outer.body).start!) return outer;
  if ('key' in outer && start < outer.key.start!) return outer;
  const [next] = childrenOf(outer)
    .filter(({ end }) => end! > start)
    .sort((a, b) => a.start! - b.start!);
  if (next && next.start! < start) return nodeAfter(comment, next);
  // Compilers write an ES5 method as `{ key: 'run', value: /** … */ function () {} }`.
  return outer.type === 'ObjectProperty' ? outer : next;
}

/** What a statement declares, exports, returns or wraps in a call. */
function subjectOf(node: Node): Node {
  const inner = innerOf(node);
  return inner ? subjectOf(inner) : node;
}

function innerOf(node: Node): Node | null | undefined {
  if ('params' in node) return childrenOf(node).find(isClassNode);
  if ('declaration' in node) return node.declaration;
  if ('declarations' in node) return node.declarations[0]!.init;
  if ('expression' in node) return node.expression as Node;
  if (node.type === 'ReturnStatement') return node.argument;
  if (node.type === 'SequenceExpression') return node.expressions[0];
  if (node.type === 'ObjectProperty') return isClassNode(node.value) ? node.value : undefined;
  if (node.type === 'AssignmentExpression') {
    const isExport = walk(node.left).some((path) => nameOf(path.node) === 'exports');
    return isExport || isClassNode(node.right) ? node.right : undefined;
  }
  if (node.type !== 'CallExpression') return undefined;
  if (!('params' in node.callee)) return node.arguments[0];
  // A compiler wraps a decorated class in a function, and leaves its docblock above that.
  return walk(node.callee).find((path) => isClassNode(path.node))?.node;
}

/** React's hooks are often tagged `@hook`. A function that is given methods is an ES5 class. */
function isPlainFunction(node: Node, text: string): boolean {
  if (!('params' in node) || 'key' in node) return false;
  const name = 'id' in node && nameOf(node.id);
  return !name || !text.includes(`${name}.prototype`);
}
