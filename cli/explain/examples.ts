import { isDeepStrictEqual } from 'node:util';
import { diffLines } from 'diff';
import type { Example, PatchSample, RuleInfo, Sample } from '../../checks/rule.js';
import { expandTabs } from '../../checks/text/tabs.js';
import { printable } from '../terminal.js';

function linesOf(text: string): string[] {
  const lines = text.split('\n');
  return lines.at(-1) === '' ? lines.slice(0, -1) : [...lines, '\\ no line end'];
}

function changeLines(before: string = '', after: string = before): string[] {
  return diffLines(before, after).flatMap(({ added, removed, value }) =>
    linesOf(value).map((line) => (added ? '+' : removed ? '-' : ' ') + line),
  );
}

/** The lines of each file of a patch, as a diff, by path. */
function filesOf(sample: Sample): Map<string, string[]> {
  const { before = {}, after = {} }: PatchSample = typeof sample === 'string' ? {} : sample;
  const paths = Object.keys({ ...after, ...before });
  return new Map(paths.map((path) => [path, changeLines(before[path], after[path])]));
}

/** `remarkOn` gives what stands for a file whose lines need not be shown. */
function sampleLines(sample: Sample, remarkOn: (path: string) => string | false): string[] {
  if (typeof sample === 'string') return linesOf(sample);
  const { author, message } = sample;
  return [
    ...(author ? [`From: ${author.name} <${author.email}>`, ''] : []),
    ...(message === undefined ? [] : printable(message).replace(/\n$/, '').split('\n')),
    ...[...filesOf(sample)].flatMap(([path, lines]) => {
      const remark = remarkOn(path);
      return remark ? [`=== ${path} (${remark})`] : [`=== ${path}`, ...lines];
    }),
  ];
}

function showBlanks(line: string): string {
  const dotted = line.replace(/ +(?=\t|$)|^ {8,}/g, (blanks) => '·'.repeat(blanks.length));
  return expandTabs(dotted, '→');
}

/** Where the message is the point, a file's name is enough; and no file is shown twice. */
function sidesOf({ wrong, right }: Example): string[][] {
  const [wrongFiles, rightFiles] = [filesOf(wrong), filesOf(right)];
  const isShared = (file: string): boolean =>
    isDeepStrictEqual(wrongFiles.get(file), rightFiles.get(file));
  const isAboutMessage = typeof wrong !== 'string' && wrong.message !== undefined;
  const isChanged = (file: string): boolean =>
    wrongFiles.get(file)?.some((line) => line[0] !== ' ') ?? false;
  const remark = (file: string): string => (isChanged(file) ? 'changed' : 'unchanged');
  return [
    sampleLines(wrong, (file) => isAboutMessage && isShared(file) && remark(file)),
    sampleLines(right, (file) => isShared(file) && (isAboutMessage ? remark(file) : 'as above')),
  ];
}

function exampleText(example: Example): string {
  const { path } = example;
  const sides = sidesOf(example);
  const plain = sides.map((lines) => lines.map((line) => expandTabs(line)));
  // Where the two would look alike, the white space is the point.
  const shown = isDeepStrictEqual(plain[0], plain[1])
    ? sides.map((lines) => lines.map(showBlanks))
    : plain;
  const [first, second] = shown.map((lines) =>
    lines.map((line) => `    ${line}`.trimEnd()).join('\n'),
  );
  return `Wrong${path === undefined ? '' : `, in ${path}`}:\n${first}\nRight:\n${second}`;
}

/** A rule's wrong and right examples, as text for a fixed-width font. */
export function examplesText({ examples }: RuleInfo): string {
  return examples.map(exampleText).join('\n\n');
}
