import { posix } from 'node:path';
import type { Tree } from '../patch/tree.js';
import type { Project } from '../project.js';
import { otherLanguage, unitLanguage } from '../toolchain/languages.js';
import { findDirectives } from './directives.js';
import { ancestors, isBelow, readText } from './files.js';

/** `directed`: it has DejaGnu directives. `program`: it has none, but a `main`. */
export type SourceKind = 'directed' | 'program' | 'other';

export function isCompilable(path: string): boolean {
  return unitLanguage(path) !== undefined || /\.[Si]$/.test(path);
}

/** Whether a test could be written in this file's language, for any of GCC's front ends. */
export function mayBeTest(path: string): boolean {
  return isCompilable(path) || otherLanguage(path) !== undefined;
}

const mainFunction = /^(?:\w[\w \t]*[ \t])?main[ \t]*\(|\bint\s+main\s*\(/m;

function kindOfSource(text: string): SourceKind {
  if (findDirectives(text).length > 0) return 'directed';
  return mainFunction.test(text) ? 'program' : 'other';
}

/** The lines that no `#if` governs, without comments. */
function unconditionalCode(text: string): string {
  let depth = 0;
  const lines = text.replace(/\/\*[^]*?(?:\*\/|$)|\/\/.*/g, ' ').split('\n');
  const kept = lines.filter((line) => {
    if (/^\s*#\s*if/.test(line)) depth++;
    else if (/^\s*#\s*endif/.test(line)) depth--;
    return depth === 0;
  });
  return kept.join('\n');
}

/** Whether a test may be linked with this source. Many have a `main` for some `#ifdef`. */
export function isLinkable(text: string): boolean {
  const kind = kindOfSource(text);
  return kind === 'other' || (kind === 'program' && !mainFunction.test(unconditionalCode(text)));
}

export async function sourceKind(tree: Tree, path: string): Promise<SourceKind> {
  return kindOfSource((await readText(tree, path)) ?? '');
}

/** Whether a test becomes a program, and so may need its project's code. */
export function isLinked(text: string): boolean {
  return kindOfSource(text) === 'program' || /\bdg-do\s+"?(?:run|link)/.test(text);
}

/** DejaGnu's `srcdir` for a test: the `testsuite` folder around it, or else the tree's root. */
export function suiteRoot(path: string): string {
  return ancestors(path).find((folder) => posix.basename(folder) === 'testsuite') ?? '.';
}

export function isInTestFolder(path: string, { settings }: Project): boolean {
  const folders = settings.tests?.folders;
  if (folders) return folders.some((folder) => isBelow(folder, path)) || suiteRoot(path) !== '.';
  return /(?:^|\/)(?:tests?|testsuite)\//.test(path);
}

/** Whether a file belongs to the tests, helpers and data included, rather than to the product. */
export async function isTestFile(tree: Tree, path: string, project: Project): Promise<boolean> {
  if (isInTestFolder(path, project)) return true;
  // GCC's own sources quote directives in comments and self-tests.
  if (project.profile === 'gcc' || project.settings.tests?.folders || !isCompilable(path)) {
    return false;
  }
  const kind = await sourceKind(tree, path);
  const isNamedSo = /^test(?:[-_].*)?\.c$|[-_]test\.c$/.test(posix.basename(path));
  return kind === 'directed' || (kind === 'program' && isNamedSo);
}
