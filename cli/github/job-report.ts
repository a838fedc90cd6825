// What the job itself shows. None of it needs a token, so a fork gets all of it.
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { groupBy } from '../../checks/groups.js';
import { breaksExpectation, type Review } from '../../checks/review/review.js';
import { compose } from '../report/compose.js';
import { renderPage } from '../report/html/page.js';
import { renderMarkdown } from '../report/markdown.js';
import { renderText } from '../report/text.js';
import { number } from '../report/words.js';
import { fitMarkdown } from './fit.js';
import type { Annotation, Runner } from './runner.js';
import type { ActionReview } from './saved.js';
import { clipped, mapStrings } from './strings.js';

/** The forge takes 1 MiB. */
const summaryBytes = 1_000_000;
/** A step shows ten of each severity, and the last may have to count the rest. */
const annotationsShown = 10;

/** What blocks without being a finding. */
function evidenceAnnotations({ tests, noChangeClaims = [] }: Review): Annotation[] {
  const regressions = tests?.changes.filter(({ verdict }) => verdict === 'regression') ?? [];
  const messages = [
    ...regressions.map(({ before, after, name }) => `${before ?? 'new'} -> ${after}: ${name}`),
    ...(tests?.problems ?? []).flatMap(({ blocking, message }) => (blocking ? message : [])),
    ...noChangeClaims
      .filter(breaksExpectation)
      .map(({ status }) => `--expect-no-change is ${status}`),
  ];
  return messages.map((message) => ({ severity: 'error', message }));
}

function annotate(runner: Runner, review: ActionReview): void {
  const all = [...review.github.annotations, ...evidenceAnnotations(review)];
  for (const group of groupBy(all, ({ severity }) => severity).values()) {
    const shown = group.length > annotationsShown ? group.slice(0, annotationsShown - 1) : group;
    for (const annotation of shown) runner.annotate(mapStrings(annotation, clipped));
    const message = `${number(group.length - shown.length)} more: see the job summary`;
    if (shown !== group) runner.annotate({ severity: group[0].severity, message });
  }
}

function summaryOf(review: Review, whole: string): string {
  if (Buffer.byteLength(whole) <= summaryBytes) return whole;
  const cut = fitMarkdown(compose(review, { whole: 'see report-file' }), summaryBytes);
  return `${cut}\nThe whole report is in the file that the output \`report-file\` names.\n`;
}

/** Writes outside the checkout, under a name that no other shard has. */
function save(runner: Runner, review: ActionReview, markdown: string): void {
  const { shard, verdict } = review;
  const folder = mkdtempSync(join(process.env.RUNNER_TEMP || tmpdir(), 'gnit-'));
  const stem = join(folder, shard ? `review-${shard.index}-of-${shard.count}` : 'review');
  writeFileSync(`${stem}.json`, `${JSON.stringify(review)}\n`);
  writeFileSync(`${stem}.md`, markdown);
  writeFileSync(`${stem}.html`, renderPage(review, { full: true }, { patches: [] }));
  const { blocked, ...counts } = verdict;
  runner.setOutputs({
    verdict: shard ? 'partial' : blocked ? 'blocked' : 'passed',
    ...counts,
    'review-file': `${stem}.json`,
    'report-file': `${stem}.md`,
    'html-file': `${stem}.html`,
  });
}

/** A shard only logs and saves: the job that merges the shards speaks for all of them. */
export function reportInJob(runner: Runner, review: ActionReview): void {
  const markdown = renderMarkdown(compose(review, { full: true }));
  runner.print(renderText(compose(review, { whole: 'see the job summary' }), false));
  save(runner, review, markdown);
  if (review.shard) return;
  runner.summarize(summaryOf(review, markdown));
  annotate(runner, review);
}
