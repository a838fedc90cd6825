// GCC's form of a subject: `component: summary [PRnnn]`.
import type { Finding } from '../../finding.js';
import { gccChangeLog } from '../../profiles/changelog.js';
import { at, report } from '../report.js';

/** Git and GCC's own scripts write these. */
const prescribed = /^(?:Revert |Reapply |Merge |(?:fixup|squash|amend)! |Daily bump\.)/;

/** `c++: `, `RISC-V, testsuite: `, or the older `tree-optimization/123 - `. */
const component = /^(?:[\w+./-]+(?:(?:, ?| & | )[\w+./-]+){0,2}:|(?:PR )?[\w+-]+\/\d+ -)(?:\s|$)/;

/** A bug that ends the subject, but not as `[PR123]`, `[PR c/123]` or `[PR123, PR456]`. */
const strayBug =
  /(?:\( ?PR ?(?:[\w+-]+\/)?(\d{4,7}) ?\)|\[PR (\d{4,7})\]|\[pr ?(\d{4,7})\]|(?<=[ ,]|^)PR ?(?:[\w+-]+\/)?(\d{4,7}))\.?$/;

export function checkSubject(text: string): Finding[] {
  if (text === '' || text === gccChangeLog.exemptSubject || prescribed.test(text)) return [];
  const line = { number: 1, text };
  // Labels such as `[Backport]` are for the list or a vendor's branch.
  const start = /^(?:\[(?!PR)[^\]]*\] *)*/.exec(text)?.[0].length ?? 0;
  const tag = component.exec(text.slice(start))?.[0];
  if (tag === undefined) {
    const message = "start with what is changed, as in 'c++: Fix ...'";
    return [{ ...report('subject', at(line, start), message), severity: 'note' }];
  }
  if (/^(?:\[PR[^\]]*\])?$/.test(text.slice(start + tag.length).trim())) {
    return [report('subject', at(line, start + tag.length), `add a summary after '${tag.trim()}'`)];
  }
  const bug = strayBug.exec(text);
  if (!bug) return [];
  return [
    report('subject', at(line, bug.index), `write the bug as '[PR${bug.slice(1).join('')}]'`),
  ];
}
