import type { BugReport } from '../../checks/changelog/generate/bugs.js';
import { errorMessage } from '../../checks/errors.js';
import { tell } from '../terminal.js';

const gccBugzilla = 'https://gcc.gnu.org/bugzilla';
const patienceInSeconds = 15;

async function fetchReport(base: string, id: string): Promise<BugReport> {
  const url = `${base}/rest.cgi/bug?id=${id}&include_fields=summary,component`;
  const response = await fetch(url, { signal: AbortSignal.timeout(patienceInSeconds * 1000) });
  if (!response.ok) throw new Error(`status ${response.status}`);
  const { z } = await import('zod');
  const answer = z
    .object({ bugs: z.array(z.object({ component: z.string(), summary: z.string() })) })
    .safeParse(await response.json().catch(() => undefined));
  if (!answer.success) throw new Error("the answer is not Bugzilla's");
  const report = answer.data.bugs.at(0);
  if (!report) throw new Error('there is no such bug');
  return { ...report, summary: report.summary.replace(/[\s\p{Cc}]+/gu, ' ').trim() };
}

/** A template is still of use without a title, so a failure is only told. */
export async function lookUpBugs(
  ids: readonly string[],
  env: NodeJS.ProcessEnv,
): Promise<Map<string, BugReport>> {
  const base = (env.GNIT_BUGZILLA_URL || gccBugzilla).replace(/\/$/, '');
  const outcomes = await Promise.allSettled(ids.map((id) => fetchReport(base, id)));
  const reports = new Map<string, BugReport>();
  for (const [index, outcome] of outcomes.entries()) {
    if (outcome.status === 'fulfilled') reports.set(ids[index], outcome.value);
    else {
      const error: unknown = outcome.reason;
      const cause = errorMessage(error instanceof Error ? (error.cause ?? error) : error);
      tell(`no title for PR ${ids[index]} from ${base}: ${cause}`);
    }
  }
  return reports;
}
