import type { Class as ClassNode } from '@babel/types';
import type { Comments } from './comments.ts';
import type { MemberOutline, Outline } from './outline.ts';
import { enclosingVariable, keyNameOf, nameOf, type NodePath } from './syntax-tree.ts';

/** Outlines a class that is written with the `class` keyword. */
export function outlineClass(path: NodePath<ClassNode>, comments: Comments): Outline {
  const { node, parent } = path;
  const name = nameOf(
    node.id ?? (parent?.node.type === 'VariableDeclarator' ? parent.node.id : null),
  );
  // A compiler wraps a decorated class in a function, and leaves its docblock above that.
  const variable = name === undefined ? undefined : enclosingVariable(path, name);
  const docblocks = new Set([
    ...(variable ? comments.docblocksAbove(variable.start!) : []),
    ...comments.docblocksAbove(node.start!),
    // These stand among the decorators.
    ...comments.lastDocblocks(node.start!, (node.superClass ?? node.body).start!),
  ]);
  return {
    node,
    name,
    isAbstract: node.type === 'ClassDeclaration' && !!node.abstract,
    docblocks: [...docblocks],
    members: outlineMembers(node, comments),
    strayDocblocks: [],
  };
}

function outlineMembers({ body }: ClassNode, comments: Comments): MemberOutline[] {
  return body.body.flatMap((member, index) => {
    if (!('key' in member)) return [];
    const isMethod = 'kind' in member && member.kind === 'method';
    const previousEnd = body.body[index - 1]?.end ?? body.start!;
    return {
      method: isMethod ? keyNameOf(member.key, member.computed) : undefined,
      isStatic: !!member.static,
      hasBody: 'body' in member,
      docblocks: comments.lastDocblocks(previousEnd, member.key.start!),
    };
  });
}
