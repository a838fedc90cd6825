import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import type { Review } from '../../checks/review/review.js';
import { writeAtomically } from '../../checks/text/write.js';
import { ExitStatus } from '../command.js';
import { parseDestination } from '../options.js';
import { compose } from './compose.js';
import type { ReportOptions, Submission } from './document.js';
import { renderDiagnostics, renderText } from './text.js';

type Renderer = (
  review: Review,
  options: OutputOptions,
  submission: Submission,
) => Promise<string> | string;

/** A format's libraries load only when it is chosen. */
const renderers = {
  text: (review, options) => renderText(compose(review, options), wantsColor(options)),
  markdown: async (review, options) =>
    (await import('./markdown.js')).renderMarkdown(compose(review, options)),
  json: (review) => `${JSON.stringify(review, undefined, 2)}\n`,
  sarif: async (review) => (await import('./sarif.js')).renderSarif(review),
  html: async (...all) => (await import('./html/page.js')).renderPage(...all),
  mail: async (...all) => (await import('./mail/reply.js')).renderReplies(...all),
  lines: ({ patches }) => renderDiagnostics(patches.flatMap(({ findings }) => findings)),
} satisfies Record<string, Renderer>;

export interface OutputOptions extends ReportOptions {
  readonly format: keyof typeof renderers;
  readonly output?: string;
}

export function addOutputOptions(command: Command): void {
  const format = new Option('--format <format>', 'the form of the report');
  command
    .addOption(format.choices(Object.keys(renderers)).default('text'))
    .option('-o, --output <file>', 'write the report to a file', parseDestination)
    .option('--full', 'cut nothing from the report');
}

export function wantsColor({ output }: Pick<OutputOptions, 'output'>): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if ((output ?? '-') !== '-' || NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== '0' : process.stdout.isTTY && TERM !== 'dumb';
}

/** Writes the report where the options say, and returns the exit status that its verdict means. */
export async function deliver(
  review: Review,
  options: OutputOptions,
  submission: Submission = { patches: [] },
): Promise<number> {
  const report = await renderers[options.format](review, options, submission);
  if (options.output === undefined || options.output === '-') process.stdout.write(report);
  else await writeAtomically(resolve(options.output), report);
  return review.verdict.blocked ? ExitStatus.blocked : ExitStatus.clean;
}
