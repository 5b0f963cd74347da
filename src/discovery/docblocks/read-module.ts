import type { Comment, File } from '@babel/types';
import type { DeclarationInit } from '../../declarations/declaration.ts';
import { FileError, messageOf } from '../file-error.ts';
import { readTopLevel } from './bindings.ts';
import { Comments } from './comments.ts';
import { docblocksMovedTo } from './moved-docblocks.ts';
import { outlineClass } from './outline-class.ts';
import { outlineConstructors } from './outline-constructors.ts';
import type { Outline } from './outline.ts';
import type { SourceClass, SourceModule } from './source-class.ts';
import { isInFactory, parseModule, walk, type NodePath } from './syntax-tree.ts';
import { hasHookTag, readTags, type HookTag } from './tags.ts';

/** Reads a module's text, with its classes at any depth. A loaded class no longer has its comments. */
export function readModule(file: string, text: string): SourceModule {
  const tree = parseIfPossible(file, text);
  if (!tree) return { file, classes: [], bindings: [], exports: new Map() };
  const comments = new Comments(text, tree.comments ?? []);
  const paths = [...walk(tree.program)];

  const classes = paths.flatMap((path) =>
    outlinesAt(path, comments).map((outline) => ({
      file,
      node: outline.node,
      name: outline.name,
      isInFactory: isInFactory(path),
      text: text.slice(outline.node.start!, outline.node.end!),
      methods: outline.members.flatMap(({ method, hasBody }) => (hasBody && method) || []),
      isAbstract: outline.isAbstract,
      declarations: readDeclarations(file, outline),
    })),
  );
  // Without such a class, a tag that was moved stood in a file header or on a function.
  if (classes.some(hasUnhookedInvoke)) {
    const moved = paths.flatMap(({ node }) => docblocksMovedTo(node, comments));
    refuseTags(file, moved, describeMove('class'));
  }
  return { file, classes, ...readTopLevel(tree.program) };
}

function hasUnhookedInvoke({ methods, declarations }: SourceClass): boolean {
  return methods.includes('invoke') && !declarations.some(({ method }) => method === 'invoke');
}

/** A file that has loaded may be beyond this parser. That matters only if it would lose a hook. */
function parseIfPossible(file: string, text: string): File | undefined {
  try {
    return parseModule(file, text);
  } catch (cause) {
    if (!hasHookTag(text)) return undefined;
    const problem = `its @hook tags cannot be read, because the parser stopped at: ${messageOf(cause)}`;
    throw new FileError(file, `${problem}. Use decorators or getActions() in this file.`, {
      cause,
    });
  }
}

function outlinesAt({ node, parent }: NodePath, comments: Comments): Outline[] {
  if (node.type === 'ClassDeclaration' || node.type === 'ClassExpression') {
    return [outlineClass({ node, parent }, comments)];
  }
  if (node.type === 'Program' || node.type === 'BlockStatement') {
    return outlineConstructors({ node, parent }, comments);
  }
  return [];
}

function readDeclarations(file: string, outline: Outline): DeclarationInit[] {
  refuseTags(file, outline.strayDocblocks, describeMove('method'));
  const classItself = { method: 'invoke', isStatic: false, docblocks: outline.docblocks };
  return [classItself, ...outline.members].flatMap(({ method, isStatic, docblocks }) => {
    if (!method) {
      refuseTags(
        file,
        docblocks,
        '@hook must be on a method with a plain name. Move it to one that is public, and is no field, accessor or constructor.',
      );
      return [];
    }
    return docblocks
      .flatMap((docblock) => tagsOf(file, docblock))
      .map((tag) => ({ kind: 'hook' as const, ...tag, method, acceptedArgs: Infinity, isStatic }));
  });
}

function tagsOf(file: string, { value, loc }: Comment): HookTag[] {
  return readTags({ text: value, file, line: loc!.start.line });
}

function refuseTags(file: string, docblocks: Comment[], problem: string): void {
  const tagged = docblocks.find((docblock) => tagsOf(file, docblock).length);
  if (tagged) throw new FileError(file, problem, { line: tagged.loc!.start.line });
}

function describeMove(subject: 'class' | 'method'): string {
  return `the compiler has moved this @hook away from its ${subject}. Discover the source file instead, or use decorators or getActions().`;
}
