import type { Node, Program } from '@babel/types';
import { nameOf, walk, type NodePath } from './syntax-tree.ts';

/** A piece of a module's top level: a variable, a function, a class, an import or other code. */
export interface Binding {
  node: Node;
  /** The variables that it declares. Code that only runs has none. */
  names: string[];
  /** Every identifier in it, but for the names of types. */
  mentions: string[];
  imports: Import[];
}

export interface Import {
  specifier: string;
  /** Nothing if the whole module is taken. */
  name: string | undefined;
}

export interface TopLevel {
  bindings: Binding[];
  /** The variable behind each export. One that has no variable is given a made-up one. */
  exports: Map<string, string>;
}

/** The nodes through which a type names something. At run time, that leads nowhere. */
const TYPE_REFERENCE = /^TS(TypeReference|TypeQuery|ExpressionWithTypeArguments)$/;

/** What a module declares, imports and exports. */
export function readTopLevel({ body }: Program): TopLevel {
  const bindings: Binding[] = [];
  const exports = new Map<string, string>();

  function addImport(node: Node, variable: string, specifier: string): void {
    const imports = [{ specifier, name: importedName(node) }];
    bindings.push({ node, names: [variable], mentions: [], imports });
  }

  function addDefaultExport(node: Node): void {
    const binding = toBinding(node);
    const variable = nameOf(node) ?? binding.names[0] ?? 'export default';
    if (node.type !== 'Identifier') bindings.push({ ...binding, names: [variable] });
    exports.set('default', variable);
  }

  for (const node of body) {
    if (node.type === 'ImportDeclaration') {
      for (const each of node.specifiers) addImport(each, each.local.name, node.source.value);
    } else if (node.type === 'ExportNamedDeclaration') {
      for (const binding of node.declaration ? toBindings(node.declaration) : []) {
        bindings.push(binding);
        for (const name of binding.names) exports.set(name, name);
      }
      for (const each of node.specifiers) {
        const name = nameOf(each.exported)!;
        const variable = !node.source && 'local' in each ? each.local.name : `export ${name}`;
        if (node.source) addImport(each, variable, node.source.value);
        exports.set(name, variable);
      }
    } else if (node.type === 'ExportAllDeclaration') {
      addImport(node, 'export *', node.source.value);
    } else if (node.type === 'ExportDefaultDeclaration') {
      addDefaultExport(node.declaration);
    } else if (node.type === 'TSExportAssignment') {
      addDefaultExport(node.expression);
    } else {
      bindings.push(...toBindings(node));
    }
  }
  return { bindings, exports };
}

/** The bindings behind an export. There are none for CommonJS's exports, and for `export *`. */
export function bindingsOfExport({ bindings, exports }: TopLevel, name: string): Binding[] {
  const variable = exports.get(name);
  return variable === undefined ? [] : bindings.filter(({ names }) => names.includes(variable));
}

function importedName(node: Node): string | undefined {
  if (node.type === 'ImportDefaultSpecifier') return 'default';
  if (node.type === 'ImportSpecifier') return nameOf(node.imported);
  return node.type === 'ExportSpecifier' ? nameOf(node.local) : undefined;
}

function toBindings(node: Node): Binding[] {
  return node.type === 'VariableDeclaration' ? node.declarations.map(toBinding) : [toBinding(node)];
}

function toBinding(node: Node): Binding {
  const paths = [...walk(node)];
  return {
    node,
    names: 'id' in node && node.id ? identifiersAmong([...walk(node.id)]) : [],
    mentions: identifiersAmong(paths),
    imports: paths.flatMap(({ node: each }) => {
      const specifier = loadedBy(each);
      return specifier === undefined ? [] : { specifier, name: undefined };
    }),
  };
}

/** The specifier in `require('a')`, `import('a')` or `import a = require('a')`. */
function loadedBy(node: Node): string | undefined {
  if (node.type === 'TSExternalModuleReference') return node.expression.value;
  if (node.type !== 'CallExpression') return undefined;
  const isLoad = node.callee.type === 'Import' || nameOf(node.callee) === 'require';
  return isLoad ? nameOf(node.arguments[0]) : undefined;
}

function identifiersAmong(paths: NodePath[]): string[] {
  const names = paths.flatMap(({ node, parent }) =>
    node.type === 'Identifier' && !TYPE_REFERENCE.test(parent?.node.type ?? '') ? node.name : [],
  );
  return [...new Set(names)];
}
