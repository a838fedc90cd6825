import type { Patch, Person } from '../patch/patch.js';

/** What one commit adds to one ChangeLog file. */
export interface LogRecord {
  readonly folder: string;
  /** From the author line to the last entry, without a final line end. */
  readonly text: string;
}

export function signature(person: Person | undefined): string {
  return `${person?.name ?? ''}  <${person?.email ?? ''}>`;
}

/** The day of a commit in UTC, as the server has it; of a mail, where it was written. */
export function dayOf({ origin, date }: Patch): string {
  const moment = origin.kind === 'commit' ? new Date(origin.commitDate).toISOString() : date;
  return (moment ?? new Date().toISOString()).slice(0, 'YYYY-MM-DD'.length);
}

/** The author lines of a record, and the blank line below them. */
export function headerLines(day: string, [first, ...further]: readonly string[]): string[] {
  return [`${day}  ${first}`, ...further.map((person) => `\t    ${person}`), ''];
}
