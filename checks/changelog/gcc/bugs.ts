// PR lines, and the PRs that the subject names.
import type { Finding } from '../../finding.js';
import { uniqueBy } from '../../groups.js';
import { nearestName } from '../../text/suggest.js';
import type { Context } from '../context.js';
import type { Line } from '../entries.js';
import { at, insertingBefore, replacing, report } from '../report.js';
import { type LineOf, linesOf } from './lines.js';
import type { Message } from './parse.js';

const namedInFull = /(?<!\w)PR\s+([a-zA-Z\d+-]+)\/(\d{4,7})/g;
const namedInBrackets = /[([]PR\s*(\d{4,7})[)\]]/g;

function unknownComponent(component: string, { components }: Context): string {
  const nearest = nearestName(component.toLowerCase(), [...components]);
  const hint = nearest ? `did you mean '${nearest}'?` : "copy the one on the bug's page";
  return `'${component}' is not a Bugzilla component: ${hint}`;
}

/** The PR line for a number, if the message gives its component anywhere, and only one. */
function completeLine(id: string, message: Message, { components }: Context): string | undefined {
  const text = [...message.description, ...message.log].map((line) => line.text).join('\n');
  const named = [...text.matchAll(/([a-z\d+-]+)\/(\d+)/g)]
    .filter(([, component, number]) => number === id && components.has(component))
    .map(([reference]) => reference);
  return new Set(named).size === 1 ? `\tPR ${named[0]}` : undefined;
}

function checkComponent(line: LineOf<'bug'>, message: Message, context: Context): Finding[] {
  const { tracker, component, id } = line;
  if (tracker === 'DR' || (component && context.components.has(component))) return [];
  const complete = completeLine(id, message, context);
  const text = component
    ? unknownComponent(component, context)
    : `name the bug's component: '${complete?.trim() ?? `PR component/${id}`}'`;
  const fix = complete === undefined || component ? undefined : replacing(line, complete);
  return [report('bug-component', at(line, '\tPR '.length), text, fix)];
}

export function checkSubjectComponents(subject: Line, context: Context): Finding[] {
  return [...subject.text.matchAll(namedInFull)]
    .filter(([, component]) => !context.components.has(component))
    .map(({ 1: component, index }) =>
      report('bug-component', at(subject, index), unknownComponent(component, context)),
    );
}

export function checkSubjectBugs(subject: Line, message: Message, context: Context): Finding[] {
  const recorded = linesOf(message.log, 'bug').filter(({ tracker }) => tracker === 'PR');
  const named = [...subject.text.matchAll(namedInFull), ...subject.text.matchAll(namedInBrackets)]
    .map((match) => ({ id: match[match.length - 1], index: match.index }))
    .filter(({ id }) => recorded.every((bug) => bug.id !== id));
  return uniqueBy(named, ({ id }) => id).map(({ id, index }) => {
    const complete = completeLine(id, message, context);
    const line = complete?.trim() ?? `PR component/${id}`;
    const text = `the subject names PR ${id}: add a tab and '${line}' above the entries`;
    const fix = complete === undefined ? undefined : recording(complete, message);
    return report('subject-bug', at(subject, index), text, fix);
  });
}

/** A lone block takes the line itself; above several, it counts for all. */
function recording(line: string, { blocks }: Message): Finding['fix'] {
  if (blocks.length === 0 || blocks[0].lines[0].number === 1) return undefined;
  if (blocks.length > 1) return insertingBefore(blocks[0].lines[0].number, line, '');
  const first = linesOf(blocks[0].lines, 'text').at(0);
  return first && insertingBefore(first.number, line);
}

export function checkBugLines(message: Message, context: Context): Finding[] {
  const kept = new Set(message.blocks.flatMap(({ bugs }) => bugs.map(({ text }) => text)));
  const dropped = linesOf(message.shared, 'bug').filter(
    ({ text }) => message.blocks.length > 0 && !kept.has(text),
  );
  return [
    ...linesOf(message.log, 'bug').flatMap((line) => checkComponent(line, message, context)),
    ...dropped.map((line) => {
      const text = 'this line will reach no ChangeLog: move it above the first entry';
      return report('dropped-bug', line, text);
    }),
  ];
}
