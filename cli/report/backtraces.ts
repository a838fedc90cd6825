import type { Backtrace, Finding, Frame } from '../../checks/finding.js';

export const backtraceTitles: Readonly<Record<Backtrace['event'], string>> = {
  error: 'backtrace',
  freed: 'freed by',
  allocated: 'allocated by',
};

function frameText({ function: name = '??', file, line }: Frame): string {
  return file === undefined ? name : `${name} at ${file}:${line}`;
}

export function backtracesOf({ backtraces = [] }: Pick<Finding, 'backtraces'>): Backtrace[] {
  return backtraces.filter(({ frames }) => frames.length > 0);
}

/** A frame a line, under the title of its backtrace. The caller escapes them. */
export function backtraceLines(finding: Pick<Finding, 'backtraces'>): string[] {
  return backtracesOf(finding).flatMap(({ event, frames }) => [
    `${backtraceTitles[event]}:`,
    ...frames.map((frame, index) => `  #${index} ${frameText(frame)}`),
  ]);
}

/** For the formats that have one line for a finding. */
export function messageWithBacktraces(finding: Finding): string {
  const backtraces = backtracesOf(finding).map(
    ({ event, frames }) => `${backtraceTitles[event]}: ${frames.map(frameText).join(' < ')}`,
  );
  return [finding.message, ...backtraces].join('; ');
}
