import { isError } from '../finding.js';
import type { Patch } from '../patch/patch.js';
import type { Repository } from '../patch/repository.js';
import type { Project } from '../project.js';
import { judgeAsGcc } from './gcc/judge.js';
import { gccRecords } from './gcc/records.js';
import { gnuRecords } from './gnu/records.js';
import type { Judgement } from './judgement.js';
import type { LogRecord } from './records.js';

export interface Verdict extends Judgement {
  readonly accepted: boolean;
  /** What an accepted commit adds to the ChangeLog files. `commitDates` overrides written dates. */
  records(options?: { readonly commitDates?: boolean }): Promise<LogRecord[]>;
}

/** The profile's own rules, without advice. Any profile but `gnu` is held to GCC's. */
export async function verdictOn(
  patch: Patch,
  project: Project,
  repository?: Repository,
): Promise<Verdict> {
  if (project.profile === 'gnu') {
    const { judgeAsGnu } = await import('./gnu/judge.js');
    const judgement = await judgeAsGnu(patch, project);
    const accepted = !judgement.findings.some(isError);
    return { ...judgement, accepted, records: () => Promise.resolve(gnuRecords(patch)) };
  }
  const judgement = await judgeAsGcc(patch, project, repository);
  return {
    ...judgement,
    accepted: !judgement.findings.some(isError),
    records: (options) => gccRecords(patch, judgement, { ...options, repository }),
  };
}
