import type { Finding } from '../../../checks/finding.js';
import type { HunkLine, Patch } from '../../../checks/patch/patch.js';
import type { PatchReview } from '../../../checks/review/review.js';
import { splitLines } from '../../../checks/text/decode.js';
import { printableLine } from '../../terminal.js';
import { backtraceLines } from '../backtraces.js';
import { diffLineOf } from '../diagnostic.js';
import { correction, patchTitle } from '../sections/patches.js';
import { blocks, findingLine } from './blocks.js';
import { type Content, html, type Markup } from './markup.js';

const linesAround = 3;
const longestLine = 300;

type Line = Pick<HunkLine, 'kind' | 'text' | 'newLine'>;

/** The hunk that a finding is in, or the whole message. */
function passageOf({ file, line }: Finding, patch: Patch | undefined): readonly Line[] | undefined {
  if (file === null) {
    const texts = splitLines(patch?.message ?? '');
    return texts.map((text, index) => ({ kind: 'context', text, newLine: index + 1 }));
  }
  const change = patch?.files.find(({ path }) => path === file);
  return change?.hunks.findLast(({ newStart }) => newStart <= line)?.lines;
}

function contextOf(finding: Finding, patch: Patch | undefined): Content {
  const { line: newLine, excerpt } = finding;
  const isMeant = (line: Line): boolean => line.kind !== 'removed' && line.newLine === newLine;
  const passage = passageOf(finding, patch) ?? [];
  const index = passage.findIndex(isMeant);
  if (index < 0 && !excerpt) return undefined;
  const lines: readonly Line[] =
    index < 0
      ? [{ kind: 'context', text: excerpt ?? '', newLine }]
      : passage.slice(Math.max(0, index - linesAround), index + linesAround + 1);
  const row = (line: Line): Markup => {
    const text = diffLineOf(line).slice(0, longestLine);
    const number = line.kind !== 'removed' && line.newLine;
    const kind = isMeant(line) ? `${line.kind} meant` : line.kind;
    return html`<tr class="${kind}"><th>${number}</th><td>${text[0]}</td><td>${text.slice(1)}</td></tr>`;
  };
  return html`<table class="code context">${lines.map(row)}</table>`;
}

function backtracesOf(finding: Finding): Content {
  const lines = backtraceLines(finding).map(printableLine);
  return lines.length > 0 && html`<pre>${lines.join('\n')}</pre>`;
}

/** One patch, with each finding above the lines that it is about. */
export function patchSection(reviewed: PatchReview, patch: Patch | undefined): Markup {
  const findings = reviewed.findings.map(
    (finding) =>
      html`<div class="finding">${findingLine(finding)}${contextOf(finding, patch)}${backtracesOf(finding)}</div>\n`,
  );
  const body = findings.length > 0 ? findings : html`<p class="quiet">No findings.</p>`;
  return html`<section>${blocks([patchTitle(reviewed)])}${body}${blocks(correction(reviewed))}</section>`;
}
