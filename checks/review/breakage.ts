import type { UnitReport } from '../assembly/report.js';
import type { Finding, Severity } from '../finding.js';
import type { RuleInfo } from '../rule.js';
import type { PatchReview } from './review.js';

export const breaksBuild: RuleInfo = {
  id: 'commit/breaks-build',
  severity: 'error',
  summary: 'A unit that builds without the patch builds with it.',
  why:
    'Only `gnit review` reports this, and only where a compiler finds an error in the source: a ' +
    'missing header or a construct that the compiler lacks is no fault of the patch. It is a ' +
    'warning where a later patch of the series mends the build, which still defeats bisection.',
  source: { document: 'Contributing to GCC', section: 'Testing Patches' },
  profiles: ['gcc', 'gnu', 'plain'],
  examples: [
    {
      wrong: {
        before: {
          'limit.h': 'enum { limit = 8 };\n',
          'use.c': '#include "limit.h"\nint n = limit;\n',
        },
        after: { 'limit.h': 'enum { bound = 8 };\n' },
      },
      right: {
        before: {
          'limit.h': 'enum { limit = 8 };\n',
          'use.c': '#include "limit.h"\nint n = limit;\n',
        },
        after: {
          'limit.h': 'enum { bound = 8 };\n',
          'use.c': '#include "limit.h"\nint n = bound;\n',
        },
      },
    },
  ],
};

/** One finding for each compiler error, however many units a broken header takes with it. */
export function breakageFindings(
  units: readonly UnitReport[],
  severityFor: (unit: UnitReport) => Severity,
): Finding[] {
  const broken = units.filter((unit) => unit.broken);
  const distinct = new Map(broken.toReversed().map((unit) => [unit.reason, unit]));
  return [...distinct.values()].map((unit) => {
    const [, path = unit.file, line = '1', column = '1', error = unit.reason] =
      /: (?:\.\/)*(.+?):(\d+)(?::(\d+))?: (?:fatal )?error: (.*)/.exec(unit.reason ?? '') ?? [];
    return {
      rule: breaksBuild.id,
      severity: severityFor(unit),
      message: `${unit.file} no longer builds: ${error}`,
      file: path,
      line: Number(line),
      column: Number(column),
    };
  });
}

/** `brokenFiles` holds those that this patch or an earlier one broke, and none has mended. */
export function buildStatus(
  units: readonly UnitReport[],
  brokenFiles: ReadonlySet<string>,
): PatchReview['builds'] {
  const unbuilt = units.filter(({ status, mended }) => status === 'not-built' && !mended);
  if (brokenFiles.size > 0) return 'no';
  if (units.length === 0) return undefined;
  if (unbuilt.length === units.length) return 'nothing-built';
  return unbuilt.length > 0 ? 'partly-built' : 'yes';
}
