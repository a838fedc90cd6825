import { type Definition, outline } from '../outline.js';
import { matching, type Named, type Search, spanning } from './named.js';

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
  if (margin < 0) return lines.length;
  if (lines[margin].startsWith('}')) return margin + 1;
  // No body ends here, so these lines can only be the rest of a declaration.
  return lines.slice(0, margin).findIndex((text) => /^\s.*\);$/.test(text)) + 1;
}

export function findInC(lines: readonly string[], { heading, near }: Search): Named[] {
  const options = heading === undefined ? { near } : { fragment: true };
  const found = outline(`${lines.join('\n')}\n`, options).map(toNamed);
  const undefinitions = matching(lines, /^#\s*undef\s+(\w+)/).flatMap(({ match, index }) =>
    spanning(lines, { index, kind: 'macro', name: match[1] }, index),
  );
  const begun = heading ? begunBy(heading) : undefined;
  const above = begun
    ? [{ ...begun, firstLine: 0, line: 0, lastLine: lengthBelowHeading(lines) }]
    : [];
  return [...above, ...found, ...undefinitions];
}
