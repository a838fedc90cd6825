import { type Definition, outline } from '../outline.js';
import { matching, movedUp, type Named, type Search, spanning } from './named.js';

/** A row may stand in several branches of an `#if`, and a pass run more than once. */
const mostNamesakes = 3;

function toNamed(definition: Definition): Named {
  const { kind, qualifiedName, depth, firstLine, line, lastLine } = definition;
  const isType = ['class', 'struct', 'union', 'enum'].includes(kind);
  return {
    kind: kind === 'variable' && depth > 0 ? 'member' : kind,
    name: isType ? `${kind} ${qualifiedName}` : qualifiedName,
    firstLine,
    line,
    lastLine,
  };
}

/**
 * A row of a table of macro calls goes by its first argument. Where other rows have the same, that
 * is a type or a flag, and the macro is all the name that there is.
 */
function namingRows(found: readonly Named[], lines: readonly string[]): Named[] {
  if (!found.some(({ kind }) => kind === 'expansion')) return [...found];
  const row = /^\s*(\w+)\s*\(\s*(?:"([\w.+-]+)"|(\w+))\s*[,)]/;
  const counts = new Map<string, number>();
  for (const { match } of matching(lines, row))
    counts.set(match[0], (counts.get(match[0]) ?? 0) + 1);
  return found.map((named) => {
    const match = named.kind === 'expansion' ? row.exec(lines[named.line - 1]) : null;
    if (!match) return named;
    const isCommon = (counts.get(match[0]) ?? 0) > mostNamesakes;
    return { ...named, name: isCommon ? match[1] : (match.at(2) ?? match[3]) };
  });
}

/** The condition right above a `#define` is part of what the macro means. */
function withCondition(named: Named, lines: readonly string[]): Named {
  if (named.kind !== 'macro' || named.firstLine < named.line) return named;
  let line = named.line - 1;
  while (lines[line - 2]?.endsWith('\\')) line--;
  return /^\s*#\s*(?:el)?if\b/.test(lines[line - 1] ?? '')
    ? { ...named, firstLine: line, line }
    : named;
}

/** A macro that is defined inside a function or a table is a detail of that. */
function withoutLocalMacros(found: readonly Named[]): Named[] {
  const hosts = found.filter(
    ({ kind, line }) => line > 0 && ['function', 'variable', 'enum'].includes(kind),
  );
  const isLocal = ({ line }: Named): boolean =>
    hosts.some((host) => host.line < line && line < host.lastLine);
  return found.filter((named) => named.kind !== 'macro' || !isLocal(named));
}

/** The fields of a structure go by its name, as in C. The data members of a class have their own. */
function withoutFields(found: readonly Named[]): Named[] {
  const classes = new Set(found.filter(({ kind }) => kind === 'class').map(({ name }) => name));
  const isField = ({ kind, name }: Named): boolean =>
    kind === 'member' && !classes.has(`class ${name.slice(0, name.lastIndexOf('::'))}`);
  return found.filter((named) => !isField(named));
}

/** What the line that `diff -p` quotes above a hunk begins. It may be cut off anywhere. */
function begunBy(heading: string): Named | undefined {
  const start = heading.replace(/\/[*/].*/, '');
  if (/^(?:\w+:(?!:)|extern "C"|namespace\b)|;\s*$/.test(start)) return undefined;
  const head = start.replace(/\{.*/, '');
  const unclosed = Math.max(0, head.split('(').length - head.split(')').length);
  const ending = head.includes('=') && !head.includes('operator') ? '0;' : '{ };';
  return outline(`${head}${')'.repeat(unclosed)}\n${ending}\n`)
    .map(toNamed)
    .at(0);
}

/** How many of a hunk's first lines are still part of what its heading begins. */
function lengthBelowHeading(lines: readonly string[]): number {
  const margin = lines.findIndex((text) => /^[^\s#{]/.test(text) && !/^\w+:(?!:)/.test(text));
  if (margin < 0) return lines.some((text) => /^(?:\s+\S|\{)/.test(text)) ? lines.length : 0;
  if (lines[margin].startsWith('}')) return margin + 1;
  // No body ends here, so these lines can only be the rest of a declaration.
  return lines.slice(0, margin).findIndex((text) => /^\s.*\);$/.test(text)) + 1;
}

/** The members that a hunk inside a class shows, as GNU style indents them. */
function membersIn(body: readonly string[], owner: Named | undefined): Named[] {
  const isMember = (text = ''): boolean => /^ {2}[\w~]/.test(text);
  const start = body.findIndex(
    (text, index) => isMember(text) && !/[,(]$/.test(body[index - 1] ?? ''),
  );
  if (start < 0) return [];
  // The opening takes the place of a line 0, and without an owner the names stand alone.
  const text = [
    `${owner?.name ?? 'class _'} {`,
    ...body.map((line, index) => (index < start ? '' : line)),
  ];
  return outline(`${text.join('\n')}\n`)
    .filter(({ depth, line }) => depth === 1 && isMember(text[line - 1]))
    .map(toNamed)
    .map((named) => ({ ...movedUp(named), name: named.name.replace(/\b_::/, '') }));
}

/** What a hunk's first lines belong to. */
function continuedIn(lines: readonly string[], heading: string): Named[] {
  // Git never quotes a `#define`, so above the body of a macro it quotes something else.
  if (lines.at(0)?.endsWith('\\')) return [];
  const lastLine = lengthBelowHeading(lines);
  const begun = begunBy(heading);
  const isInClass = begun
    ? /^(?:class|struct) /.test(begun.name)
    : /^(?:public|protected|private):/.test(heading);
  return [
    ...(begun ? [{ ...begun, firstLine: 0, line: 0, lastLine }] : []),
    ...(isInClass ? membersIn(lines.slice(0, lastLine), begun) : []),
  ];
}

export function findInC(lines: readonly string[], { heading, near }: Search): Named[] {
  const options = heading === undefined ? { near } : { fragment: true };
  const found = namingRows(outline(`${lines.join('\n')}\n`, options).map(toNamed), lines);
  const undefinitions = matching(lines, /^#\s*undef\s+(\w+)/).flatMap(({ match, index }) =>
    spanning(lines, { index, kind: 'macro', name: match[1] }, index),
  );
  const all = [
    ...(heading ? continuedIn(lines, heading) : []),
    ...found.map((named) => withCondition(named, lines)),
    ...undefinitions,
  ];
  return withoutLocalMacros(withoutFields(all));
}
