import type { NoChangeClaim } from '../../../checks/review/review.js';
import { abridged, type Block, code, heading, paragraph, toned } from '../document.js';
import type { ReportOptions } from '../document.js';
import { counted, shortId } from '../words.js';

const differencesShown = 10;

function claimBlocks(claim: NoChangeClaim, options: ReportOptions): Block[] {
  const { patch, status, builtUnits, unbuiltUnits, differences } = claim;
  const claimant = code(patch === undefined ? '--expect-no-change' : shortId(patch));
  const unbuilt = unbuiltUnits > 0 ? `; ${counted(unbuiltUnits, 'unit')} not built.` : '.';
  const outcome = {
    confirmed: [toned('good', 'confirmed'), ` for the ${counted(builtUnits, 'unit')} built`],
    contradicted: [toned(patch === undefined ? 'bad' : 'caution', 'the assembly differs')],
    unverified: [toned('caution', 'not verified'), ', since no unit was built'],
  }[status];
  const items = differences.map(({ file, name }) => [code(name), ` in ${file}`]);
  return [
    paragraph(claimant, ': ', ...outcome, unbuilt),
    ...abridged(items, differencesShown, options, (shown) => [{ kind: 'list', items: shown }]),
  ];
}

export function claimsSection(claims: readonly NoChangeClaim[], options: ReportOptions): Block[] {
  const title = heading(2, 'No functional change');
  return [title, ...claims.flatMap((claim) => claimBlocks(claim, options))];
}
