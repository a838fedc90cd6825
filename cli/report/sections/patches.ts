import type { PatchReview, Review } from '../../../checks/review/review.js';
import { abridged, type Block, code, heading, paragraph, toned } from '../document.js';
import type { BlockOf, ReportOptions, Span } from '../document.js';
import { counted, shortId } from '../words.js';

const findingsPerPatch = 100;
const quietPatchesNamed = 10;
const severityOrder = ['error', 'warning', 'note'];

const buildRemarks: Readonly<Record<NonNullable<PatchReview['builds']>, Span>> = {
  yes: toned('quiet', ' (builds)'),
  no: toned('bad', ' (does not build)'),
  'partly-built': toned('quiet', ' (some of its units were not built)'),
  'nothing-built': '',
};

export function correction({ correctedMessage }: PatchReview): BlockOf<'verbatim'>[] {
  if (correctedMessage === undefined) return [];
  const lines = correctedMessage.trimEnd().split('\n');
  const title = ['The message as ', code('gnit check --fix'), ' corrects it:'];
  return [{ kind: 'verbatim', title, lines }];
}

export function patchTitle({ id, subject, builds }: PatchReview): Block {
  return heading(
    2,
    code(shortId(id)),
    subject && ` ${subject}`,
    builds ? buildRemarks[builds] : '',
  );
}

function patchSection(patch: PatchReview, options: ReportOptions): Block[] {
  // Where some must go, the errors stay.
  const findings =
    patch.findings.length <= findingsPerPatch || options.full
      ? patch.findings
      : severityOrder.flatMap((wanted) => patch.findings.filter((one) => one.severity === wanted));
  const show = (shown: typeof findings): Block[] => [{ kind: 'findings', findings: shown }];
  return [
    patchTitle(patch),
    ...abridged(findings, findingsPerPatch, options, show),
    ...correction(patch),
  ];
}

export function patchesSection({ patches }: Review, options: ReportOptions): Block[] {
  const namesAll = options.full || patches.length <= quietPatchesNamed;
  const shown = patches.filter(({ findings }) => namesAll || findings.length > 0);
  const inFiles = patches.flatMap(({ findings }) => findings).filter(({ file }) => file !== null);
  const fixable = inFiles.filter(({ fix }) => fix).length;
  const blocks = shown.flatMap((patch) => patchSection(patch, options));
  if (shown.length < patches.length) {
    const quiet = counted(patches.length - shown.length, 'patch has', 'patches have');
    blocks.push(paragraph(toned('quiet', `${quiet} no findings.`)));
  }
  if (fixable > 0) {
    blocks.push(
      paragraph(code('gnit check --fix'), ` repairs ${counted(fixable, 'finding')} in the files.`),
    );
  }
  return blocks;
}
