import type { Line } from '../../../source/lines.js';
import { directiveNames } from '../../../testsuite/directive-names.js';
import { directiveOnLine } from '../../../testsuite/directives.js';
import type { FileRule, Problem } from '../../rule.js';
import { argumentError } from './arguments.js';
import { directiveLines, testcase, testScope } from './scope.js';

function isObeyed(text: string): boolean {
  const directive = directiveOnLine(text, 1);
  return directive !== undefined && argumentError(directive) === undefined;
}

/** Where the line lacks a blank, if with those it would hold a well-formed directive. */
export function missingBlanks(text: string): number[] {
  const opening = /\{([ \t]*)(dg-[-a-z]+)/.exec(text);
  if (!opening || !directiveNames.has(opening[2]) || isObeyed(text)) return [];
  const nameEnd = opening.index + opening[0].length;
  const closing = text.lastIndexOf('}');
  if (closing <= nameEnd) return [];
  const gaps = [
    ...(opening[1] === '' ? [opening.index + 1] : []),
    ...(/["{]/.test(text[nameEnd]) ? [nameEnd] : []),
    ...(/[ \t]/.test(text[closing - 1]) ? [] : [closing]),
  ];
  const repaired = gaps.reduceRight(
    (line, gap) => `${line.slice(0, gap)} ${line.slice(gap)}`,
    text,
  );
  return isObeyed(repaired) ? gaps : [];
}

function judge({ start, text }: Line): Problem[] {
  const gaps = missingBlanks(text).map((gap) => start + gap);
  if (gaps.length === 0) return [];
  const message = 'DejaGnu needs a space inside each outer brace, and one after the name';
  return [
    { at: gaps[0], message, edits: gaps.map((gap) => ({ start: gap, end: gap, text: ' ' })) },
  ];
}

export const directiveSpacing: FileRule = {
  ...testScope,
  id: 'testsuite/directive-spacing',
  severity: 'error',
  summary: 'Put a space inside both outer braces of a directive.',
  why: 'Without them DejaGnu does not see the directive, and the test passes without testing.',
  fixes: true,
  examples: [{ path: testcase, wrong: '/* {dg-do run} */\n', right: '/* { dg-do run } */\n' }],
  check: (file) => file.view(directiveLines).flatMap(judge),
};
