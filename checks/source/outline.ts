import { matchAngles } from './angles.js';
import { type Declaration, flattened, readDeclarations } from './declarations.js';
import { typeKeyOf } from './declarator.js';
import { looksLikeMacro } from './keywords.js';
import { countBefore, Lines } from './lines.js';
import { childrenOf } from './navigate.js';
import { beginsDeclarationInFragment, fragmentRegion, regionsAround } from './regions.js';
import { scan } from './scan.js';
import type { Comment, Directive, Token } from './token.js';

export type DefinitionKind =
  | 'function'
  | 'prototype'
  | 'class'
  | 'struct'
  | 'union'
  | 'enum'
  | 'alias'
  | 'variable'
  | 'macro'
  /** A macro's call, such as `DEFTIMEVAR (TV_X, ...)`. It is named after its first argument. */
  | 'expansion';

/** Something named in a C or C++ file. Lines count from 1, and ranges include both ends. */
export interface Definition {
  readonly kind: DefinitionKind;
  /** As written, without template arguments: `f`, `table::find`, `operator==`, `~table`. */
  readonly name: string;
  /** After the classes around it. Namespaces are left out, as ChangeLogs leave them out. */
  readonly qualifiedName: string;
  /** Where its leading comment begins, or else `line`. */
  readonly firstLine: number;
  readonly line: number;
  readonly lastLine: number;
  /** How many classes are around it. */
  readonly depth: number;
}

export interface OutlineOptions {
  /** The text is a hunk, which may begin and end anywhere. */
  readonly fragment?: boolean;
  /** Sorted line numbers. Definitions far from all of them may be left out, which is much quicker. */
  readonly near?: readonly number[];
}

/** The first line of the comments that introduce what begins at `start`, on `line`. */
function leadingLine(
  lines: Lines,
  comments: readonly Comment[],
  start: number,
  line: number,
): number {
  let [first, position] = [line, start];
  for (let index = countBefore(comments, ({ end }) => end > start) - 1; index >= 0; index--) {
    const comment = comments[index];
    // GNU style puts a blank line between a function and its comment.
    const isNear = comment.endLine >= first - (position === start ? 2 : 1);
    if (!isNear || lines.text.slice(comment.end, position).trim() !== '') break;
    const followsCode =
      lines.text.slice(lines.line(comment.line).start, comment.start).trim() !== '';
    if (followsCode || /\bCopyright\b/.test(comment.text)) break;
    [first, position] = [comment.line, comment.start];
  }
  return first;
}

function firstArgument(opening: Token | undefined): string | undefined {
  const token = opening && childrenOf(opening).find(({ kind }) => kind === 'word');
  return token?.text;
}

function nameOf({ kind, declarator, head }: Declaration): string | undefined {
  if (kind === 'expansion') return firstArgument(head.at(1));
  // `TEST (name) { ... }`: with no type before it, the macro is not the function's own name.
  const isMadeByMacro = declarator?.token === head[0] && looksLikeMacro(head[0].text);
  return (isMadeByMacro ? firstArgument(declarator.parameters) : undefined) ?? declarator?.name;
}

function kindOf({ kind, head }: Declaration): DefinitionKind | undefined {
  if (kind === 'class') return typeKeyOf(head)?.text as 'class' | 'struct' | 'union';
  const isNameless =
    kind === 'namespace' || kind === 'linkage' || kind === 'access' || kind === 'other';
  return isNameless ? undefined : kind;
}

function classesAround({ parent }: Declaration): string[] {
  if (parent?.kind !== 'class') return [];
  return [...classesAround(parent), ...(parent.declarator ? [parent.declarator.name] : [])];
}

type Found = Omit<Definition, 'firstLine'> & { readonly start: number };

function fromDeclaration(declaration: Declaration, lineCount: number): Found[] {
  const [kind, name] = [kindOf(declaration), nameOf(declaration)];
  if (kind === undefined || name === undefined) return [];
  const [{ start, line }] = declaration.head;
  const isFriend = declaration.head.some(({ text }) => text === 'friend');
  const classes = classesAround(declaration);
  const qualifiedName = isFriend ? name : [...classes, name].join('::');
  const lastLine = declaration.last?.line ?? lineCount;
  return [{ kind, name, qualifiedName, start, line, lastLine, depth: classes.length }];
}

function fromDirective({ name: keyword, tokens, start, line, endLine }: Directive): Found[] {
  const name = tokens.at(0)?.text;
  if (keyword !== 'define' || name === undefined) return [];
  return [{ kind: 'macro', name, qualifiedName: name, start, line, lastLine: endLine, depth: 0 }];
}

/**
 * The definitions of C or C++ text with LF line ends, by where they begin: a class comes before its
 * members. It does not expand macros, and takes the first branch of an `#if` for the brackets.
 */
export function outline(text: string, { fragment, near }: OutlineOptions = {}): Definition[] {
  const lines = new Lines(text);
  const offsets = near?.map((number) => lines.line(number).start);
  const regions = fragment ? [fragmentRegion(lines)] : offsets && regionsAround(lines, offsets);
  const { tokens, comments, directives } = scan(text, regions);
  const mayBegin = fragment
    ? (token: Token) => beginsDeclarationInFragment(text, token)
    : undefined;
  const declarations = flattened(readDeclarations(tokens, matchAngles(tokens), mayBegin));
  return [
    ...declarations.flatMap((declaration) => fromDeclaration(declaration, lines.lineCount)),
    ...directives.flatMap(fromDirective),
  ]
    .sort((left, right) => left.start - right.start)
    .map(({ start, ...found }) => ({
      ...found,
      firstLine: leadingLine(lines, comments, start, found.line),
    }));
}
