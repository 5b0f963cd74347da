import type { Class as ClassNode, Node, Program } from '@babel/types';

/** The classes that a module's text defines at its top level. */
export interface SourceClasses {
  /** By their names inside the module. */
  locals: Map<string, ClassNode>;
  /** By their names outside it. A class that is `module.exports` itself has none. */
  exports: Map<string | undefined, ClassNode>;
}

export function sourceClassesOf(program: Program): SourceClasses {
  const locals = new Map<string, ClassNode>();
  const exported = new Map<string | undefined, Node>();

  function readDeclaration(node: Node | null | undefined): string[] {
    if (node?.type === 'VariableDeclaration') return node.declarations.flatMap(readDeclaration);
    if (node?.type !== 'ClassDeclaration' && node?.type !== 'VariableDeclarator') return [];
    const Class = classIn(node.type === 'ClassDeclaration' ? node : node.init, locals);
    const name = nameOf(node.id);
    if (!Class || !name) return [];
    locals.set(name, Class);
    return [name];
  }

  function readAssignment(node: Node): void {
    if (node.type !== 'AssignmentExpression') return;
    readAssignment(node.right);
    const target = /^(?:module\.exports|exports)(?:\.(.+))?$/.exec(pathOf(node.left));
    if (target) readExportsValue(node.right, target[1]);
  }

  function readExportsValue(value: Node, name?: string): void {
    exported.set(name, value);
    if (name || value.type !== 'ObjectExpression') return;
    for (const property of value.properties) {
      if (property.type === 'ObjectProperty') exported.set(nameOf(property.key), property.value);
    }
  }

  for (const statement of program.body) {
    if (statement.type === 'ExportNamedDeclaration' && !statement.source) {
      for (const name of readDeclaration(statement.declaration))
        exported.set(name, locals.get(name)!);
      for (const each of statement.specifiers) {
        if (each.type === 'ExportSpecifier') exported.set(nameOf(each.exported), each.local);
      }
    } else if (statement.type === 'ExportDefaultDeclaration') {
      readDeclaration(statement.declaration);
      exported.set('default', statement.declaration);
    } else if (statement.type === 'TSExportAssignment') {
      readExportsValue(statement.expression);
    } else if (statement.type === 'ExpressionStatement') {
      readAssignment(statement.expression);
    } else {
      readDeclaration(statement);
    }
  }

  const exports: SourceClasses['exports'] = new Map();
  for (const [name, node] of exported) {
    const Class = classIn(node, locals);
    if (Class) exports.set(name, Class);
  }
  return { locals, exports };
}

/** The class that an expression plainly is, or names. */
export function classIn(
  node: Node | null | undefined,
  locals: SourceClasses['locals'],
): ClassNode | undefined {
  if (node?.type === 'ClassDeclaration' || node?.type === 'ClassExpression') return node;
  if (node?.type === 'Identifier') return locals.get(node.name);
  if (node?.type === 'AssignmentExpression') return classIn(node.right, locals);
  if (node?.type === 'TSAsExpression' || node?.type === 'TSSatisfiesExpression')
    return classIn(node.expression, locals);
  return undefined;
}

/** What an identifier or a string spells. */
export function nameOf(node: Node | null | undefined): string | undefined {
  if (node?.type === 'Identifier') return node.name;
  return node?.type === 'StringLiteral' ? node.value : undefined;
}

/** `module.exports.Cache` for that expression. */
function pathOf(node: Node): string {
  return node.type === 'MemberExpression'
    ? `${pathOf(node.object)}.${pathOf(node.property)}`
    : (nameOf(node) ?? '?');
}
