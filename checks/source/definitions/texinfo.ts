import { indexFrom, matching, type Named, spanning, untilNext } from './named.js';

/** The name is the first word that is neither a category nor a type: those stand in braces. */
function definedName(command: string, rest: string): string | undefined {
  const words = rest.match(/\{(?:[^{}]|\{[^{}]*\})*\}|[^\s(]+/g) ?? [];
  const skipped =
    (/^def(?:type)?(?:fn|vr)$/.test(command) ? 1 : 0) + Number(command.includes('type'));
  return words.at(skipped)?.replace(/^\{(.*)\}$/, '$1');
}

/** Nodes, and inside them the functions, macros and target hooks that they define. */
export function findInTexinfo(lines: readonly string[]): Named[] {
  const nodes = matching(lines, /^@node +([^,]*)/).map(({ match, index }) => {
    return { index, kind: 'node', name: match[1].trim() } as const;
  });
  const definitions = matching(
    lines,
    /^@(hook|def(?:mac|un|var|(?:type)?(?:fn|vr)|typefun)) +(.*)/,
  );
  return [
    ...untilNext(lines, nodes),
    ...definitions.flatMap(({ match: [, command, rest], index }) => {
      const last =
        command === 'hook' ? index : indexFrom(lines, index, (line) => line.startsWith('@end def'));
      return spanning(lines, { index, kind: 'item', name: definedName(command, rest) }, last);
    }),
  ];
}
