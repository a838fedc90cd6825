import { type Finding, isError } from '../finding.js';
import type { Patch } from '../patch/patch.js';
import { splitLines } from '../text/decode.js';
import type { Judgement } from './judgement.js';
import { asWarning, at, replacing, report } from './report.js';

function loneReturns(message: string): Finding[] {
  const cause = 'a lone CR ends no line for git: save the message with LF line ends';
  return splitLines(message).flatMap((text, index) => {
    if (!text.includes('\r')) return [];
    const line = { number: index + 1, text };
    const fix = replacing(line, ...text.replace(/\r$/, '').split('\r'));
    return report('line-ends', at(line, text.indexOf('\r')), cause, fix);
  });
}

/** Judges a patch. What only a CR in place of a line end brings about is reported as that. */
export async function judgeLineEnds<Result extends Judgement>(
  patch: Patch,
  judge: (patch: Patch) => Promise<Result>,
): Promise<Result> {
  const literal = await judge(patch);
  if (patch.message === undefined || !/\r(?!\n)/.test(patch.message)) return literal;
  const meant = await judge({ ...patch, message: patch.message.replace(/\r\n?/g, '\n') });
  const isReal = ({ rule }: Finding): boolean => meant.findings.some((real) => real.rule === rule);
  const caused = literal.findings.filter((finding) => !isReal(finding));
  if (caused.length === 0) return literal;
  const causes = loneReturns(patch.message);
  const findings = caused.some(isError) ? causes : causes.map(asWarning);
  return { ...literal, findings: [...findings, ...literal.findings.filter(isReal)] };
}
