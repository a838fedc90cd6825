import { linesOf, sideOf } from '../patch/hunks.js';
import type { FileChange, Hunk, HunkLine, Patch } from '../patch/patch.js';
import { readText } from '../patch/read.js';
import { Lines } from '../source/lines.js';
import { wordsIn } from '../text/words.js';
import type { Passage } from './patched-file.js';

type Sight = Omit<Passage, 'removedWords'>;

function isAdded({ kind }: HunkLine): boolean {
  return kind === 'added';
}

function hunkPassage(hunk: Hunk, whole: boolean): Sight {
  const lines = sideOf(hunk, 'after');
  const firstLine = lines[0]?.newLine ?? hunk.newStart;
  return {
    text: [...lines.map(({ text }) => text), ''].join('\n'),
    added: lines.filter(isAdded).map(({ newLine }) => newLine - firstLine + 1),
    hunks: [hunk],
    whole,
    firstLine,
  };
}

async function patchedText(patch: Patch, path: string): Promise<string | undefined> {
  const trees = await patch.trees();
  const text = trees.available
    ? (await readText(trees.after, path))?.replaceAll('\r\n', '\n')
    : undefined;
  return text === undefined || text.endsWith('\n') ? text : `${text}\n`;
}

/** The whole file, if it has the added lines where the hunks put them. */
function wholePassage(change: FileChange, text: string): Sight | undefined {
  const { hunks } = change;
  const lines = new Lines(text);
  const added = linesOf(change, 'added');
  if (added.some((line) => lines.line(line.newLine).text !== line.text)) return undefined;
  return { text, added: added.map(({ newLine }) => newLine), hunks, whole: true, firstLine: 1 };
}

/** What there is to see of a changed file: all of it if possible, or else its hunks. */
async function sightsOf(patch: Patch, change: FileChange): Promise<Sight[]> {
  const { status, hunks, incomplete, path } = change;
  if (status === 'added' && hunks.length === 1) return [hunkPassage(hunks[0], !incomplete)];
  const text = await patchedText(patch, path);
  const whole = text === undefined ? undefined : wholePassage(change, text);
  if (whole) return [whole];
  return hunks.map((hunk) => hunkPassage(hunk, false));
}

export async function passagesOf(patch: Patch, change: FileChange): Promise<Passage[]> {
  const removedWords = wordsIn(linesOf(change, 'removed').map(({ text }) => text));
  return (await sightsOf(patch, change)).map((sight) => ({ ...sight, removedWords }));
}
