import type { Outcome } from './result.js';

export type Verdict = 'regression' | 'improvement' | 'new' | 'removed' | 'known';

/** Outcomes that mean the same to a reviewer. `surprise`: it passes, but is marked as failing. */
type Standing = 'absent' | 'pass' | 'surprise' | 'marked' | 'skipped' | 'fail';

const standings: Readonly<Record<Outcome, Standing>> = {
  PASS: 'pass',
  XPASS: 'surprise',
  KPASS: 'surprise',
  XFAIL: 'marked',
  KFAIL: 'marked',
  UNSUPPORTED: 'skipped',
  UNTESTED: 'skipped',
  FAIL: 'fail',
  UNRESOLVED: 'fail',
};

const worse = 'regression';
const better = 'improvement';
const gone = 'removed';

/** By the standing before, then after. A new failure is a regression: that is how an ICE shows. */
// prettier-ignore
const verdicts: Readonly<Record<Standing, Readonly<Record<Standing, Verdict>>>> = {
  absent:   { absent: gone, pass: 'new',   surprise: worse,   marked: 'new',   skipped: 'new',   fail: worse },
  pass:     { absent: gone, pass: 'known', surprise: worse,   marked: 'known', skipped: worse,   fail: worse },
  surprise: { absent: gone, pass: better,  surprise: 'known', marked: 'known', skipped: gone,    fail: worse },
  marked:   { absent: gone, pass: better,  surprise: better,  marked: 'known', skipped: gone,    fail: worse },
  skipped:  { absent: gone, pass: better,  surprise: better,  marked: 'known', skipped: 'known', fail: worse },
  fail:     { absent: gone, pass: better,  surprise: better,  marked: 'known', skipped: gone,    fail: 'known' },
};

/** Judges a change of outcome. Null stands for a side without the test. */
export function judge(before: Outcome | null, after: Outcome | null): Verdict {
  return verdicts[before ? standings[before] : 'absent'][after ? standings[after] : 'absent'];
}
