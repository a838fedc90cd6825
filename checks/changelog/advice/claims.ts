// "New" and "Remove", against what the patch adds and removes.
import type { Finding } from '../../finding.js';
import type { Item, Word } from '../entries.js';
import { lastPartOf, NameIndex } from '../generate/names.js';
import type { Touch } from '../generate/touches.js';
import { report } from '../report.js';
import type { Account } from './account.js';

const thing = '(?: (?:function|macro|variable|method|class|struct|type|pattern|file))?';

/** Only a whole first sentence counts: `New parameter.` and `Remove the check.` are about a part. */
const claims = {
  added: new RegExp(`^New${thing}(?:\\.|$)`),
  removed: new RegExp(`^(?:Removed?|Deleted?)${thing}(?:\\.|$)`),
};

type Claim = keyof typeof claims;

/** The definition is there on the side that should lack it, under a line that the patch leaves. */
function refutes({ status, before, after }: Touch, claim: Claim): boolean {
  if (status !== 'modified') return status !== claim;
  const [own, other] = claim === 'added' ? [after, before] : [before, after];
  return other.length >= own.length && own.every(({ isFresh }) => !isFresh);
}

function checkName(name: Word, claim: Claim, touches: NameIndex<Touch>): Finding[] {
  const meant = touches
    .lookUp(name.text)
    .filter((touch) => lastPartOf(touch.name) === lastPartOf(name.text));
  if (meant.length === 0 || !meant.every((touch) => refutes(touch, claim))) return [];
  const fact = claim === 'added' ? 'is not new' : 'is not removed';
  const verb = { added: 'adds', removed: 'removes', modified: 'changes' }[meant[0].status];
  return [report('wrong-claim', name, `'${name.text}' ${fact}: the patch ${verb} it`)];
}

function checkFile({ description }: Item, claim: Claim, { file, place }: Account): Finding[] {
  const { status, path } = file.change;
  // Of a file that stays, a bare `New.` may speak of what it gains.
  const isWrong =
    status === 'modified'
      ? claim === 'removed' || description.startsWith('New file')
      : status === (claim === 'added' ? 'deleted' : 'added');
  const fact = claim === 'added' ? 'is not new' : 'is not removed';
  return isWrong
    ? [report('wrong-claim', place, `'${path}' ${fact}: the patch has it ${status}`)]
    : [];
}

export function checkClaims(account: Account): Finding[] {
  const touches = new NameIndex(account.file.touches);
  return account.ownItems.flatMap((item) => {
    const claim = (['added', 'removed'] as const).find((key) => claims[key].test(item.description));
    if (claim === undefined) return [];
    if (item.names.length === 0) return checkFile(item, claim, account);
    return item.names.flatMap((name) => checkName(name, claim, touches));
  });
}
