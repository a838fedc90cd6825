// What may stand where, line by line.
import type { Finding } from '../../finding.js';
import { gccChangeLog } from '../../profiles/changelog.js';
import type { Context } from '../context.js';
import { at, replacing, report } from '../report.js';
import { linesOf, type MessageLine, widthOf } from './lines.js';
import type { Block, Message } from './parse.js';
import { looksLikeTrailer } from './spacing.js';
import { wrap } from './wrap.js';

function checkWidth(line: MessageLine, { locations }: Context): Finding[] {
  const width = widthOf(line.text);
  // A file's name cannot be wrapped.
  if (width <= gccChangeLog.lineLimit || /^\t\* [^ ]*:$/.test(line.text)) return [];
  if (line.kind === 'prose') return [];
  const wrapped = line.kind === 'text' ? wrap(line.text, locations) : [line.text];
  const message = `${width} columns, and the server allows ${gccChangeLog.lineLimit}`;
  if (wrapped.length === 1) return [report('line-length', line, `${message}: shorten the line`)];
  return [report('line-length', line, `${message}: wrap the line`, replacing(line, ...wrapped))];
}

/** One finding for each foreign trailer, and for each paragraph. */
function checkProse({ log }: Message): Finding[] {
  return log.flatMap((line, index) => {
    if (line.kind !== 'prose') return [];
    const start = `line ${log[0].number}, where the ChangeLog starts`;
    if (looksLikeTrailer(line.text)) {
      const key = line.text.slice(0, line.text.indexOf(':'));
      return report('trailer', line, `the server does not know '${key}:'; move it above ${start}`);
    }
    if (log[index - 1].kind === 'prose' && !looksLikeTrailer(log[index - 1].text)) return [];
    const cure =
      log[0].number === 1 || (log[0].kind === 'heading' && /\w/.test(log[0].remark))
        ? `reword ${start} for the server`
        : `move it above ${start}`;
    return report('stray-text', line, `this is no part of an entry: ${cure}`);
  });
}

function checkTrailers({ log }: Message): Finding[] {
  const nameless = linesOf(log, 'co-author').filter(({ person }) => !person.includes('<'));
  const [first, ...further] = linesOf(log, 'cherry-pick');
  return [
    ...nameless.map((line) => report('author', line, "add the co-author's '<address>'")),
    ...further.map((line) => {
      const message = `line ${first.number} already names a picked commit: keep the one from master`;
      return report('cherry-pick', line, message);
    }),
  ];
}

/** Free text may lead a block only after a PR line of the block's own. */
function checkStart({ lines }: Block): Finding[] {
  const first = lines.find(({ kind }) => kind === 'text' || kind === 'bug');
  if (first?.kind !== 'text' || first.text.startsWith('\t*')) return [];
  const message = /^\t[PD]R/i.test(first.text)
    ? "write each bug on a line of its own, as 'PR component/12345'"
    : "an entry starts with '* file'; a blank line before this one ends the entry above";
  return [report('entry-start', first, message)];
}

function checkAsterisk(line: MessageLine, above: MessageLine | undefined): Finding {
  const message = "only '* file' may start a line with an asterisk";
  if (above?.kind !== 'text' || above.number !== line.number - 1) {
    return report('asterisk', line, message);
  }
  const joined = { line: above.number, count: 2, lines: [`${above.text} ${line.text.slice(1)}`] };
  return report('asterisk', line, `${message}: wrap the text elsewhere`, joined);
}

/** Parentheses pair up over a whole block, and a name in them may start a line with `*`. */
function checkParentheses(block: Block): Finding[] {
  const findings: Finding[] = [];
  const open: Finding[] = [];
  const lines = linesOf(block.lines, 'text');
  for (const [position, line] of lines.entries()) {
    if (open.length === 0 && /^\t\*(?! [^ ])/.test(line.text)) {
      findings.push(checkAsterisk(line, lines[position - 1]));
    }
    for (const { 0: bracket, index } of line.text.matchAll(/[()]/g)) {
      const place = at(line, index);
      if (bracket === '(') open.push(report('parentheses', place, "close this '('"));
      else if (!open.pop()) findings.push(report('parentheses', place, "this ')' closes nothing"));
    }
  }
  return [...findings, ...open];
}

function checkEmptyGroup(line: MessageLine): Finding[] {
  const head = /^\t\* *([^:]*):/.exec(line.text)?.[1] ?? '';
  const group = / (\(\)|\[\]|<>)/.exec(head);
  if (!group) return [];
  const index = line.text.indexOf(':') - head.length + group.index;
  const without = line.text.slice(0, index) + line.text.slice(index + group[0].length);
  // In `(operator ())` the group is part of a name, and only the space is in the way.
  const isNested = /\([^)]*$/.test(line.text.slice(0, index));
  const mended = isNested ? line.text.slice(0, index) + line.text.slice(index + 1) : without;
  const message = isNested
    ? `the server takes ' ${group[1]}' for an empty group: remove the space`
    : `put a name in '${group[1]}', or remove it`;
  return [report('empty-group', at(line, index + 1), message, replacing(line, mended))];
}

/** The server notices only a single name whose line ends at the colon. */
function checkDescriptions(block: Block): Finding[] {
  return linesOf(block.lines, 'text').flatMap((line, index, lines) => {
    const name = /^\t(?:\* \S+ )?\((\S+)\):$/.exec(line.text)?.[1];
    const next = lines.at(index + 1)?.text ?? '\t*';
    if (name === undefined || !/^\t(?:\*|\(\S+\):)/.test(next)) return [];
    const message = `say what changed in '${name}', after the colon`;
    return report('missing-description', at(line, line.text.length), message);
  });
}

export function checkLayout(message: Message, context: Context): Finding[] {
  return [
    ...message.log.flatMap((line) => checkWidth(line, context)),
    ...linesOf(message.log, 'text').flatMap(checkEmptyGroup),
    ...checkProse(message),
    ...checkTrailers(message),
    ...message.blocks.flatMap(checkStart),
    ...message.blocks.flatMap(checkParentheses),
    ...message.blocks.flatMap(checkDescriptions),
  ];
}
