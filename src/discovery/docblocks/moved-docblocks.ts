import type { Comment, Node } from '@babel/types';
import type { Comments } from './comments.ts';

/**
 * When SWC compiles a module to CommonJS, it takes the docblock off an exported class. If the class
 * was the first statement, that lands ahead of `"use strict"`, on its line. If it was the default
 * export, that lands inside `get default()`. Any other is dropped, and leaves no trace.
 */
export function docblocksMovedTo(node: Node, comments: Comments): Comment[] {
  if (node.type === 'ObjectMethod' && node.kind === 'get') {
    return comments.docblocksBetween(node.start!, node.key.start!);
  }
  if (node.type !== 'Directive') return [];
  return comments
    .docblocksAbove(node.start!)
    .filter(({ loc }) => loc!.end.line === node.loc!.start.line);
}
