import { type Named, type NamedKind, spanning, type Start } from './named.js';

const procedure =
  /^\s*(?:[\w*]+(?:\s*\((?:[^()]|\([^()]*\))*\))?\s+){0,5}(?:subroutine|function)\s+(\w+)/i;
const unit = /^\s*(?:module|program|submodule\s*\([^)]*\))\s+(\w+)\s*$/i;
const derivedType = /^\s*type(?:\s*,[^:]*::|\s*::|\s)\s*(\w+)\s*$/i;
const ending = /^\s*end\s*(?:(?:subroutine|function|(?:sub)?module|program|type)\b.*)?$/i;

const openers: readonly (readonly [RegExp, NamedKind])[] = [
  [unit, 'module'],
  [procedure, 'function'],
  [derivedType, 'type'],
];

/** Fixed form marks a comment in column 1. */
const comment = /^\s*!|^[Cc*](?:\s|$)/;

export function findInFortran(lines: readonly string[]): Named[] {
  const found: Named[] = [];
  const open: Start[] = [];
  for (const [index, line] of lines.entries()) {
    const code = comment.test(line) ? '' : line.replace(/!.*/, '');
    if (ending.test(code)) {
      const start = open.pop();
      if (start) found.push(...spanning(lines, start, index, comment));
      continue;
    }
    const [pattern, kind] = openers.find(([opener]) => opener.test(code)) ?? [];
    if (pattern && kind) open.push({ index, kind, name: pattern.exec(code)?.[1] });
  }
  return [...found, ...open.flatMap((start) => spanning(lines, start, lines.length - 1, comment))];
}
