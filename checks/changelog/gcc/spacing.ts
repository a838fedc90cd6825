// Says what is wrong with each line's white space, and gives the line as it was meant. The other
// checks read the mended lines, so that one lost tab does not hide or cause other findings.
import type { Finding } from '../../finding.js';
import type { Context } from '../context.js';
import { PathGuesser } from '../guess.js';
import { at, replacing, report } from '../report.js';
import type { RuleName } from '../rules.js';
import { readLines, endsDescription, leadingPerson, meaningOf, type MessageLine } from './lines.js';

interface Mend {
  readonly rule: RuleName;
  readonly message: string;
  readonly text: string;
}

interface Surroundings {
  readonly context: Context;
  readonly previous: MessageLine['kind'];
  readonly inParentheses: boolean;
  /** Present once the message is known to be rejected, and so more may be read into it. */
  readonly guesser?: PathGuesser;
}

type Mender = (text: string, surroundings: Surroundings) => Mend | undefined;

const noBreakSpace = '\u00a0';
const person = /^([^\s*(<][^:<>]*?)\s*(<[^\s<>]+@[^\s<>]+>)$/;
const entryStart = /^\*\s*([^\s*(:,[<][^\s(:,[<]*\*?)\s*(?:[(:,[<]|$)/;

/** `Key: value` as git reads it, but not a sentence that happens to start with `Note:`. */
export function looksLikeTrailer(text: string): boolean {
  return /^(?:[A-Za-z]+(?:-[A-Za-z]+)+|Bug|Bugzilla|C[Cc]|Closes|Fixes|Link|Refs): \S/.test(text);
}

function isProse(text: string, { context }: Surroundings): boolean {
  return meaningOf(text, context.locations).kind === 'prose';
}

const mendAuthor: Mender = (text, { previous }) => {
  const [, date, rest = ''] = /^\s*(\d{4}-\d\d-\d\d)?\s*(.*)/s.exec(text) ?? [];
  const [, name, address] = person.exec(rest) ?? [];
  if (!name) return undefined;
  if (date && !text.startsWith('\t')) {
    const message = 'an author line has two spaces before and after the name';
    return { rule: 'author', message, text: `${date}  ${name}  ${address}` };
  }
  if (date || (previous !== 'author' && !leadingPerson(text))) return undefined;
  if (/^\t(?! )/.test(text) && !leadingPerson(text)) return undefined;
  const message = 'a further author has a tab and four spaces before the name, and two after it';
  return { rule: 'author', message, text: `\t    ${name}  ${address}` };
};

const mendMargin: Mender = (text, surroundings) => {
  if (!isProse(text, surroundings) && !surroundings.guesser) return undefined;
  const meant = meaningOf(text.trimStart(), surroundings.context.locations);
  const standsApart = surroundings.previous !== 'text';
  const belongsAtMargin =
    meant.kind === 'heading'
      ? meant.remark === '' && (standsApart || /ChangeLog:$/.test(text))
      : ['trailer', 'co-author'].includes(meant.kind) &&
        (standsApart || isProse(text, surroundings));
  if (!belongsAtMargin) return undefined;
  const message = `'${text.trimStart()}' must start at the margin`;
  return { rule: 'indentation', message, text: text.trimStart() };
};

const mendTab: Mender = (text, surroundings) => {
  const body = text.trimStart();
  const mended = `\t${body}`;
  if (text.startsWith('\t ') || (surroundings.guesser && /^\t\t+\* /.test(text))) {
    const message = 'indent with one tab, and nothing after it';
    return { rule: 'indentation', message, text: mended };
  }
  if (!isProse(text, surroundings) || looksLikeTrailer(text)) return undefined;
  const belongsToEntries =
    surroundings.previous === 'text' ||
    meaningOf(mended, surroundings.context.locations).kind === 'bug' ||
    entryStart.test(body) ||
    (body.startsWith('*') && surroundings.previous !== 'prose' && /^\*\s*\S+[./]\w/.test(body)) ||
    /^\([^()]+\):/.test(body);
  if (!belongsToEntries) return undefined;
  const message =
    body === text
      ? 'start each line of an entry with a tab'
      : 'spaces where a tab belongs: an editor or a paste may have replaced the tabs';
  return { rule: 'indentation', message, text: mended };
};

const mendAsterisk: Mender = (text, { inParentheses }) => {
  if (inParentheses || !/^\t\*(?! [^ ])/.test(text)) return undefined;
  const body = text.slice(2).trimStart();
  // A description that merely starts with `*name` is rewrapped instead.
  if (body === '' || !(/^\t\*\s/.test(text) || entryStart.test(text.slice(1)))) return undefined;
  return { rule: 'asterisk', message: 'put one space after the asterisk', text: `\t* ${body}` };
};

const mendFalseAddress: Mender = (text) => {
  if (!text.startsWith('\t') || !leadingPerson(text)) return undefined;
  const message = "the server takes two spaces before '<...>' for an author line: use one";
  return { rule: 'author', message, text: text.replace(/ {2,}</g, ' <') };
};

const mendFileList: Mender = (text, { guesser }) => {
  const [, list = '', rest = ''] = /^\t\* ([^:([<]*[^\s:([<])(.*)/s.exec(text) ?? [];
  const isFile = (name: string): boolean => (guesser?.endingIn(name).length ?? 0) > 0;
  const words = list.split(/,? +|,/);
  if (!isFile(words[0]) || list.split(/ *, */).every((name) => !/ /.test(name) || isFile(name))) {
    return undefined;
  }
  const count = words.findIndex((word) => !isFile(word));
  if (count < 0) {
    const message = 'separate the files with commas';
    return { rule: 'file-list', message, text: `\t* ${words.join(', ')}${rest}` };
  }
  if (count > 1 || !list.startsWith(`${words[0]} `) || words.slice(1).some(isFile))
    return undefined;
  const message = `put a colon after '${words[0]}': the server reads on as if it were a file name`;
  return {
    rule: 'file-list',
    message,
    text: `\t* ${words[0]}:${list.slice(words[0].length)}${rest}`,
  };
};

const menders = [mendAuthor, mendMargin, mendTab, mendAsterisk, mendFalseAddress, mendFileList];

/** The line as it was meant, and the first thing that was wrong with it. */
function mend(original: string, surroundings: Surroundings): Mend | undefined {
  let text = original.trimEnd();
  let first: Mend | undefined;
  for (const mender of menders) {
    const { kind } = meaningOf(text, surroundings.context.locations);
    if (kind !== 'text' && kind !== 'prose') break;
    const mended = mender(text, surroundings);
    if (mended?.text === text) continue;
    first ??= mended;
    text = mended?.text ?? text;
  }
  if (text === original) return undefined;
  const message = 'remove the white space at the end of the line';
  const fault = first ?? { rule: 'trailing-whitespace', message };
  // Such a line looks right.
  const isHidden = original.split(noBreakSpace).length > text.split(noBreakSpace).length;
  const cause = isHidden ? '; the line has a no-break space, as from a web page' : '';
  return { rule: fault.rule, message: fault.message + cause, text };
}

/** Entries that the server does not see at all, because none of their lines has its tab. */
function lostStart(lines: readonly MessageLine[], guesser: PathGuesser): number {
  const seen = lines.find(endsDescription)?.number ?? Infinity;
  const later = lines.slice(seen - 1).map(({ text }) => entryStart.exec(text.trim())?.[1]);
  const first = lines.slice(1, seen - 1).find(({ text }) => {
    const name = entryStart.exec(text.trim())?.[1];
    return name !== undefined && guesser.endingIn(name).length > 0 && !later.includes(name);
  });
  if (!first) return seen;
  const preamble = /^(?:|[\w+./-]*(?:\/|ChangeLog):?|[PD]R [\w+/-]+|\d{4}-\d\d-\d\d .*>)$/;
  const above = lines.slice(1, first.number - 1);
  const description = above.findLast(({ text }) => !preamble.test(text.trim())) ?? lines[0];
  return lines.slice(description.number).find(({ text }) => text.trim() !== '')?.number ?? seen;
}

/** One finding for a run of lines that have the same fault. */
function addToRun(findings: Finding[], finding: Finding): void {
  const last = findings.at(-1);
  if (last?.fix && finding.fix && last.message === finding.message) {
    const { line, count, lines } = last.fix;
    if (line + count === finding.line) {
      const fix = { line, count: count + 1, lines: [...lines, ...finding.fix.lines] };
      findings[findings.length - 1] = { ...last, fix };
      return;
    }
  }
  findings.push(finding);
}

/**
 * Unless `rejected`, this changes only lines that the server refuses as they stand. The result has
 * as many lines as the message.
 */
export function mendSpacing(
  texts: readonly string[],
  context: Context,
  rejected: boolean,
): { texts: string[]; findings: Finding[] } {
  const lines = readLines(texts, context.locations);
  const guesser = rejected ? new PathGuesser([...context.changes.keys()]) : undefined;
  const start = guesser ? lostStart(lines, guesser) : lines.find(endsDescription)?.number;
  const result = { texts: [...texts], findings: [] as Finding[] };
  let previous: MessageLine['kind'] = 'blank';
  let depth = 0;
  for (const line of lines.slice((start ?? Infinity) - 1)) {
    const mended = mend(line.text, { context, previous, inParentheses: depth > 0, guesser });
    const text: string = mended?.text ?? line.text;
    if (mended) {
      const place = mended.rule === 'trailing-whitespace' ? at(line, text.length) : line;
      addToRun(result.findings, report(mended.rule, place, mended.message, replacing(line, text)));
      result.texts[line.number - 1] = text;
    }
    previous = meaningOf(text, context.locations).kind;
    if (previous === 'heading') depth = 0;
    if (previous === 'text') depth += text.split('(').length - text.split(')').length;
  }
  return result;
}
