import { type Diagnostic, formatOf } from '../../prose/diagnostics.js';
import { code, markup, matchesIn, overwrite } from '../../prose/prose.js';
import type { FileRule, Problem } from '../../rule.js';
import { diagnosticsScope, formattedDiagnostics } from './scope.js';

const properlyQuoted = /%<(?:[^%]|%[^<>])*%>|%[%']/g;
const asciiQuoted = /(?<![\w¤])[`'](?!s\b)[^\s`'][^`']{0,80}'(?!\w)|\\"[^"]{1,80}\\"/g;

function adviceFor(content: string): string {
  return /^%[a-zA-Z]$/.test(content) ? `%q${content[1]}` : `%<${content}%>`;
}

function isBalanced(format: string): boolean {
  const marks = format.match(/%./g)?.filter((mark) => mark === '%<' || mark === '%>') ?? [];
  return marks.length % 2 === 0 && marks.every((mark, index) => mark === (index % 2 ? '%>' : '%<'));
}

function* judge(diagnostic: Diagnostic): Iterable<Problem> {
  const { start, text, tokens } = diagnostic;
  const unquoted = text.replace(properlyQuoted, (part) => overwrite(part, code));
  for (const match of matchesIn({ start, text: unquoted }, asciiQuoted)) {
    const quoted = text.slice(match.start - start, match.end - start).replaceAll(markup, '');
    const advice = adviceFor(quoted.replace(/^\\?.|\\?.$/g, ''));
    yield { at: match.start, message: `quote with ${advice}, not ${quoted}` };
  }
  for (const match of matchesIn(diagnostic, /%<%[sDET]%>/g)) {
    const message = `%q${match.text[3]} is short for ${match.text}`;
    yield { at: match.start, message, severity: 'note' };
  }
  // A macro may hold the other half of a pair, and a hunk may end before it.
  const complete = tokens.every(({ kind }) => kind === 'string') && tokens.at(-1)?.next;
  if (complete && !isBalanced(formatOf(diagnostic))) {
    const blame = { start, end: start + text.length };
    yield { at: start, blame, message: 'each %< needs one %> after it' };
  }
}

export const quotes: FileRule = {
  ...diagnosticsScope,
  id: 'diagnostics/quotes',
  summary: 'Quote with `%qs` or a pair of `%<` and `%>`, not with ASCII quotes.',
  why: `The formatter picks the quotes of the user's language, and highlights what they hold. Programs
    that print with \`printf\`, such as the generators and libcpp, are left alone.`,
  examples: [
    {
      wrong: `error_at (loc, "unknown tag '%s' after 'case'", name);\n`,
      right: 'error_at (loc, "unknown tag %qs after %<case%>", name);\n',
    },
  ],
  check: (file) => formattedDiagnostics(file).flatMap((diagnostic) => [...judge(diagnostic)]),
};
