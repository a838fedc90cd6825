// The form that the GNU Coding Standards give to entries, and to the records of a ChangeLog file.
import type { Finding } from '../../finding.js';
import type { Context } from '../context.js';
import type { Line } from '../entries.js';
import { pathIn } from '../locations.js';
import { at, replacing, report } from '../report.js';
import type { GnuEntry } from './parse.js';
import { type Source, startsRecord } from './sources.js';

const recordHeader = /^\d{4}-\d\d-\d\d {2}\S.*\S {2}<[^<>]+>/;

function checkHeader(line: Line): Finding[] {
  if (recordHeader.test(line.text) && !/ {3}/.test(line.text)) return [];
  const parts = /^(\d{4}-\d\d-\d\d)\s+(\S.*?)\s*(<[^<>]+>.*)/.exec(line.text);
  if (!parts) return [report('author', line, "write 'YYYY-MM-DD  Name  <address>'")];
  const message = 'an author line has two spaces before and after the name';
  return [report('author', line, message, replacing(line, parts.slice(1).join('  ')))];
}

function checkIndentation(line: Line): Finding[] {
  if (!/^(?: +\t*\S|\* |\(\S+\):)/.test(line.text)) return [];
  const message = 'start each line of a record with a tab';
  const text = line.text.replace(/^ *\t|^ {0,8}/, '\t');
  return [report('indentation', line, message, replacing(line, text))];
}

/** What a ChangeLog file asks beyond a message. The license at its end is not held to it. */
export function checkRecords({ lines, written }: Source): Finding[] {
  const footer = lines.findIndex(({ text }) =>
    /^(?:\f|-{4}|[ ;#]*(?:Copyright|Local V))/.test(text),
  );
  return lines
    .slice(0, footer < 0 ? undefined : footer)
    .filter(({ number }) => written.has(number))
    .flatMap((line) => (startsRecord(line.text) ? checkHeader(line) : checkIndentation(line)));
}

/** `*file.c: Text`, which would be read as more of the entry above. */
export function checkAsterisks({ lines, written, folder }: Source, context: Context): Finding[] {
  return lines.flatMap((line) => {
    const [, lead = '', name = ''] = /^(\s*\*)([^\s,:(*]+)(?:[,:]| ?\()/.exec(line.text) ?? [];
    if (!written.has(line.number) || !context.changes.has(pathIn(folder, name))) return [];
    const fix = replacing(line, `${lead} ${line.text.slice(lead.length)}`);
    return report('asterisk', at(line, lead.length - 1), 'put a space after the asterisk', fix);
  });
}

const groups = [
  { opener: '(', closer: ')', endsLater: /^[^(]*\)\s*[:[<]/ },
  { opener: '[', closer: ']', endsLater: /^[^[]*\]\s*[:(<]/ },
];

/** Descriptions are free text, so only what stands before the first colon is counted. */
function checkGroups({ lines }: GnuEntry): Finding[] {
  const text = lines.map((line) => line.text).join('\n');
  const [head] = text.split(/:(?:\s|$)/, 1);
  return groups.flatMap(({ opener, closer, endsLater }) => {
    if (head.split(opener).length <= head.split(closer).length) return [];
    // The colon may be inside the group, as in `[a ? b : c]`.
    if (endsLater.test(text.slice(head.length))) return [];
    const line = lines.find((candidate) => candidate.text.includes(opener)) ?? lines[0];
    const place = at(line, line.text.indexOf(opener));
    return report('parentheses', place, `close this '${opener}' before the colon`);
  });
}

/** Files and names may share the description of the last of them. */
function checkDescription(entry: GnuEntry, next: GnuEntry | undefined): Finding[] {
  const last = entry.items[entry.items.length - 1];
  if (last.description !== '' || next?.lines[0].number === last.lastLine + 1) return [];
  const line = entry.lines[entry.lines.length - 1];
  const subject = (last.names.at(-1) ?? entry.files[entry.files.length - 1]).text;
  const message = `say what changed in '${subject}', after the colon`;
  return [report('missing-description', at(line, line.text.length), message)];
}

export function checkEntries(entries: readonly GnuEntry[]): Finding[] {
  return entries.flatMap((entry, index) => {
    const unclosed = checkGroups(entry);
    return unclosed.length > 0 ? unclosed : checkDescription(entry, entries.at(index + 1));
  });
}
