import type { CallExpression, Comment, Node, ObjectProperty } from '@babel/types';
import { nameOf, parseModule } from '../../discovery/docblocks/syntax-tree.ts';
import type { Hook } from './find-hooks.ts';

type MaybeNode = Node | null | undefined;

const DEFINE_HOOKS = /^(\w+\.)?defineHooks\b/;
const DEFINE_ONE = /^(\w+\.)?define(Action|Filter|AsyncFilter)\b/;
const COMMENT_MARGINS = /^[ \t]*\* ?|[ \t]+$/gm;

/** Follows a module's exports to where each hook is written, but never into another file. */
export class ModuleSource {
  readonly #text: string;
  readonly #textOf = ({ start, end }: Node): string => this.#text.slice(start!, end!);
  readonly #commentsLastFirst: Comment[];
  readonly #variables = new Map<string | undefined, MaybeNode>();
  readonly #exports = new Map<string | undefined, MaybeNode>();

  constructor(file: string, text: string) {
    const { program, comments } = parseModule(file, text);
    this.#text = text;
    this.#commentsLastFirst = comments!.toReversed();
    for (const statement of program.body) this.#read(statement);
  }

  /** The hook with its doc comment and its arguments, where they can be seen. */
  describe(hook: Hook): Hook {
    const exported = this.#exports.get(hook.exportName) ?? this.#variables.get(hook.exportName);
    const property = this.#findProperty(exported, hook.name);
    if (!property) return hook;
    return { ...hook, description: this.#docCommentOf(property), args: this.#argsOf(property) };
  }

  #read(node: Node): void {
    if (node.type === 'ExportDefaultDeclaration') this.#exports.set('default', node.declaration);
    if (node.type === 'ExportSpecifier') this.#exports.set(nameOf(node.exported), node.local);
    if (node.type === 'ImportSpecifier') this.#variables.set(node.local.name, node);
    if (node.type === 'ImportDeclaration') for (const part of node.specifiers) this.#read(part);
    if (node.type === 'ExpressionStatement' && node.expression.type === 'AssignmentExpression') {
      const match = /^(?:module\.)?exports(?:\.(\w+))?$/.exec(this.#textOf(node.expression.left));
      if (match) this.#exports.set(match[1] ?? 'default', node.expression.right);
    }
    if (node.type === 'VariableDeclaration') {
      for (const { id, init } of node.declarations) this.#variables.set(nameOf(id), init);
    }
    if (node.type === 'ExportNamedDeclaration' && !node.source) {
      for (const part of node.declaration ? [node.declaration] : node.specifiers) this.#read(part);
    }
  }

  /** The expression behind a variable's name, or behind `as` and `satisfies`. */
  #follow(node: MaybeNode): MaybeNode {
    if (node?.type === 'Identifier') return this.#follow(this.#variables.get(node.name));
    const isCast = node?.type === 'TSAsExpression' || node?.type === 'TSSatisfiesExpression';
    return isCast ? this.#follow(node.expression) : node;
  }

  /** The call behind a node, if it is of such a function. What another makes of it is unknown. */
  #callOf(callee: RegExp, node: MaybeNode): CallExpression | undefined {
    const call = this.#follow(node);
    if (call?.type !== 'CallExpression') return undefined;
    return callee.test(this.#textOf(this.#follow(call.callee) ?? call.callee)) ? call : undefined;
  }

  /** Looks in an object, or in the one that `defineHooks` is given. The last of a name wins. */
  #findProperty(node: MaybeNode, name: string): ObjectProperty | undefined {
    const value = this.#follow(this.#callOf(DEFINE_HOOKS, node)?.arguments[0] ?? node);
    if (value?.type !== 'ObjectExpression') return undefined;
    const matches = value.properties.map((each) => {
      if (each.type === 'SpreadElement') return this.#findProperty(each.argument, name);
      const key = each.computed ? this.#follow(each.key) : each.key;
      return each.type === 'ObjectProperty' && nameOf(key) === name ? each : undefined;
    });
    return matches.findLast(Boolean);
  }

  /** Only other comments may stand between a doc comment and its property. */
  #docCommentOf(property: Node): string | undefined {
    let position = property.start!;
    for (const { start, end, value } of this.#commentsLastFirst) {
      if (start! > position) continue;
      if (this.#text.slice(end, position).trim()) break;
      if (this.#text.startsWith('/**', start)) return value.replace(COMMENT_MARGINS, '').trim();
      position = start!;
    }
    return undefined;
  }

  #argsOf({ value }: ObjectProperty): string[] | undefined {
    const written = this.#callOf(DEFINE_ONE, value)?.typeParameters?.params[0];
    const list = written?.type === 'TSTypeOperator' ? written.typeAnnotation : written;
    if (list?.type === 'TSTupleType') return list.elementTypes.map(this.#textOf);
    return written && [`...${this.#textOf(written)}`];
  }
}
