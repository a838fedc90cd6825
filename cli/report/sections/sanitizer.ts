import { describeError } from '../../../checks/testsuite/sanitizer/findings.js';
import type { ComparedError, SanitizerReview } from '../../../checks/testsuite/sanitizer/report.js';
import { abridged, type Block, code, heading, paragraph, toned } from '../document.js';
import type { Phrase, ReportOptions, Span } from '../document.js';
import { counted } from '../words.js';

const errorsShown = 10;

export const sanitizerTitles = { address: 'AddressSanitizer', hwaddress: 'HWASan' } as const;

const labels: Readonly<Record<ComparedError['verdict'], Span>> = {
  regression: toned('bad', 'new'),
  undecided: toned('caution', 'perhaps new'),
  improvement: toned('good', 'cured'),
  known: toned('quiet', 'known'),
};

function errorItem(error: ComparedError): Phrase {
  const { verdict, file, line } = error;
  const side = verdict === 'improvement' ? ' of the old code' : '';
  return [labels[verdict], ' at ', code(`${file}:${line}`), `${side}: ${describeError(error)}`];
}

/** A new error's backtraces are with its finding. */
export function sanitizerBlocks(
  { name, programs, errors }: SanitizerReview,
  options: ReportOptions,
): Block[] {
  const ran = `${counted(programs, 'program')} ran with ${sanitizerTitles[name]}`;
  const outcome = errors.length === 0 ? `${ran}, and none made an error.` : `${ran}.`;
  return [
    heading(3, 'Memory errors'),
    paragraph(
      programs > 0 ? outcome : toned('caution', `No program ran with ${sanitizerTitles[name]}.`),
    ),
    ...abridged(errors, errorsShown, options, (shown) => [
      { kind: 'list', items: shown.map(errorItem) },
    ]),
  ];
}
