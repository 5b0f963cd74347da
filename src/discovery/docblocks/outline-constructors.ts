// Before ES2015 a class was a function, followed by the statements that give it methods.
import type { BlockStatement, Comment, Node, ObjectExpression, Program } from '@babel/types';
import { groupBy } from '../../collections/group-by.ts';
import type { Comments } from './comments.ts';
import type { MemberOutline, Outline } from './outline.ts';
import {
  enclosingVariable,
  isCalledAtOnce,
  keyNameOf,
  nameOf,
  type NodePath,
} from './syntax-tree.ts';

/** The constructor that a member is given to, or its prototype. */
interface Owner {
  className: string;
  isStatic: boolean;
}

interface Definition extends Owner {
  name: string | undefined;
  /** The assignment, or the `{ key, value }` object. */
  node: Node;
  /** Nothing for an accessor. */
  value: Node | undefined;
}

/** Outlines the classes that a block's own statements define in the way of ES5. */
export function outlineConstructors(
  path: NodePath<Program | BlockStatement>,
  comments: Comments,
): Outline[] {
  const statements = path.node.body.map(withoutExport);
  const definitionsByClass = groupBy(readDefinitions(statements), ({ className }) => className);

  return statements.flatMap((node) => {
    if (node.type !== 'FunctionDeclaration' || !node.id) return [];
    const { name } = node.id;
    const definitions = definitionsByClass.get(name) ?? [];
    // Compilers write `var A = (function () { function A() {} … })()`.
    const wrapper =
      path.parent && isCalledAtOnce(path.parent) ? enclosingVariable(path, name) : undefined;
    if (!wrapper && definitions.every(({ isStatic }) => isStatic)) return [];

    const members = definitions.map((definition) => outlineMember(definition, comments));
    return {
      node,
      name,
      isAbstract: false,
      docblocks: comments.docblocksAbove((wrapper ?? node).start!),
      members,
      strayDocblocks: wrapper ? findStrays(path.node, definitions, members, comments) : [],
    };
  });
}

function withoutExport(statement: Node): Node {
  return ('declaration' in statement && statement.declaration) || statement;
}

function readDefinitions(statements: Node[]): Definition[] {
  const definitions: Definition[] = [];
  // These are variables as in `var _proto = A.prototype`.
  const aliases = new Map<string | undefined, Owner | undefined>();

  function ownerOf(node: Node | null | undefined): Owner | undefined {
    if (node?.type === 'Identifier') {
      return aliases.get(node.name) ?? { className: node.name, isStatic: true };
    }
    if (node?.type !== 'MemberExpression' || nameOf(node.property) !== 'prototype')
      return undefined;
    const className = nameOf(node.object);
    return className === undefined ? undefined : { className, isStatic: false };
  }

  for (const node of statements.flatMap(partsOf)) {
    if (node.type === 'VariableDeclarator' && node.init?.type === 'MemberExpression') {
      aliases.set(nameOf(node.id), ownerOf(node.init));
    } else if (node.type === 'AssignmentExpression' && node.left.type === 'MemberExpression') {
      const { object, property, computed } = node.left;
      const owner = ownerOf(object);
      const name = keyNameOf(property, computed);
      if (owner) definitions.push({ ...owner, name, node, value: node.right });
    } else if (node.type === 'CallExpression') {
      // Babel and SWC call a helper: `_createClass(A, [methods], [static methods])`.
      const [target, methods, statics] = node.arguments;
      const className = nameOf(target);
      if (className === undefined) continue;
      definitions.push(
        ...readDescriptors(methods, { className, isStatic: false }),
        ...readDescriptors(statics, { className, isStatic: true }),
      );
    }
  }
  return definitions;
}

function partsOf(statement: Node): Node[] {
  if (statement.type === 'VariableDeclaration') return statement.declarations;
  if (statement.type === 'ExpressionStatement') return [statement.expression];
  return statement.type === 'ReturnStatement' && statement.argument ? [statement.argument] : [];
}

function readDescriptors(list: Node | undefined, owner: Owner): Definition[] {
  if (list?.type !== 'ArrayExpression') return [];
  return list.elements.flatMap((node) => {
    if (node?.type !== 'ObjectExpression') return [];
    const key = propertyValue(node, 'key');
    if (!key) return [];
    return { ...owner, name: keyNameOf(key, true), node, value: propertyValue(node, 'value') };
  });
}

function propertyValue({ properties }: ObjectExpression, name: string): Node | undefined {
  return properties
    .filter((property) => property.type === 'ObjectProperty')
    .find(({ key }) => nameOf(key) === name)?.value;
}

function outlineMember(
  { name, isStatic, node, value }: Definition,
  comments: Comments,
): MemberOutline {
  const above = comments.docblocksAbove(node.start!);
  const inside = comments.docblocksBetween(node.start!, value?.start ?? node.end!);
  // Babel makes an async method by a call.
  const isMethod = value?.type === 'FunctionExpression' || value?.type === 'CallExpression';
  return {
    method: isMethod ? name : undefined,
    isStatic,
    hasBody: true,
    docblocks: [...above, ...inside],
  };
}

/** The docblocks in a compiled class that are neither on a member nor inside a function. */
function findStrays(
  block: Program | BlockStatement,
  definitions: Definition[],
  members: MemberOutline[],
  comments: Comments,
): Comment[] {
  const functions = [
    ...block.body.filter(({ type }) => type === 'FunctionDeclaration'),
    ...definitions.flatMap(({ value }) => value ?? []),
  ];
  const placed = new Set([
    ...members.flatMap(({ docblocks }) => docblocks),
    ...functions.flatMap(({ start, end }) => comments.docblocksBetween(start!, end!)),
  ]);
  return comments.docblocksBetween(block.start!, block.end!).filter((each) => !placed.has(each));
}
