import { hasSeveralTargets, type LoopChange, type UnitReport } from '../assembly/report.js';
import type { Finding } from '../finding.js';
import type { PatchSample, RuleInfo } from '../rule.js';
import { isInsideTree } from '../toolchain/paths.js';

const scaling = (statement: string): string =>
  'void trace (int);\nvoid scale (int *a, int n)\n{\n' +
  `  for (int i = 0; i < n; i++)\n    ${statement}\n}\n`;

function edit(before: string, after: string): PatchSample {
  return { before: { 'scale.c': scaling(before) }, after: { 'scale.c': scaling(after) } };
}

const source = { document: 'Using the GNU Compiler Collection', section: 'GCC Developer Options' };

export const lostVectorization: RuleInfo = {
  id: 'assembly/lost-vectorization',
  severity: 'warning',
  summary: 'A loop that is vectorized without the patch is vectorized with it.',
  why:
    'Scalar code can be several times slower, and a source diff does not show it. Only `gnit ' +
    'review` reports this, with flags that make the compiler vectorize, such as `--cflags=-march=' +
    'rv64gcv`. A loop that is removed or wholly unrolled is left alone.',
  source,
  profiles: ['gcc', 'gnu', 'plain'],
  examples: [
    { wrong: edit('a[i] *= 3;', 'trace (a[i] *= 5);'), right: edit('a[i] *= 3;', 'a[i] *= 5;') },
  ],
};

export const gainedVectorization: RuleInfo = {
  ...lostVectorization,
  id: 'assembly/gained-vectorization',
  severity: 'note',
  summary: 'A reviewer learns of a loop that is vectorized only with the patch.',
  why:
    'It is no fault: it confirms what a patch set out to do, or explains why a function grew. ' +
    'The first example gets the note, and the second does not.',
  examples: [
    {
      wrong: edit('trace (a[i] *= 3);', 'a[i] *= 3;'),
      right: edit('trace (a[i] *= 3);', 'trace (a[i] *= 5);'),
    },
  ],
};

function sentence({ status, reason, isPartial }: LoopChange, subject: string): string {
  const loop = isPartial ? `a copy of ${subject}` : subject;
  if (status === 'lost') {
    return `${loop} was vectorized before and is not after${reason ? `: ${reason}` : ''}`;
  }
  return `${loop} was not vectorized before and is after${reason ? ` (before: ${reason})` : ''}`;
}

/** One finding for each loop, however many units include it. */
export function vectorizationFindings(units: readonly UnitReport[]): Finding[] {
  const isSeveral = hasSeveralTargets(units);
  const findings = units.flatMap((unit) =>
    (unit.vectorization?.loops ?? []).map((loop): Finding => {
      const { file, line, column, excerpt } = loop;
      const { id: rule, severity } =
        loop.status === 'lost' ? lostVectorization : gainedVectorization;
      const target = isSeveral ? `for ${unit.target}, ` : '';
      if (isInsideTree(file)) {
        const message = target + sentence(loop, 'this loop');
        return { rule, severity, message, file, line, column, excerpt };
      }
      const message = target + sentence(loop, `the loop at ${file}:${line}`);
      return { rule, severity, message, file: unit.file, line: 1, column: 1 };
    }),
  );
  // A reason names the compiler's temporaries, whose numbers differ between units.
  const identityOf = ({ file, line, column, message }: Finding): string =>
    `${file}:${line}:${column} ${message.replace(/(?<=after).*/, '')}`;
  return [...new Map(findings.map((finding) => [identityOf(finding), finding])).values()];
}
