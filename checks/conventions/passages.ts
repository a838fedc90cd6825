import type { FileChange, Hunk, Patch } from '../patch/patch.js';
import { UnreadableFileError } from '../patch/tree.js';
import { Lines } from '../source/lines.js';
import { decodeText } from '../text/decode.js';
import type { Passage } from './patched-file.js';

function hunkPassage(hunk: Hunk, whole: boolean): Passage {
  const lines = hunk.lines.filter(({ kind }) => kind !== 'removed');
  return {
    text: lines.map(({ text }) => `${text}\n`).join(''),
    added: lines.flatMap(({ kind }, index) => (kind === 'added' ? [index + 1] : [])),
    hunks: [hunk],
    whole,
    firstLine: lines[0]?.newLine ?? hunk.newStart,
  };
}

async function patchedText(patch: Patch, path: string): Promise<string | undefined> {
  const trees = await patch.trees();
  try {
    const bytes = trees.available ? await trees.after.read(path) : undefined;
    if (!bytes) return undefined;
    const text = decodeText(bytes).replaceAll('\r\n', '\n');
    return text.endsWith('\n') ? text : `${text}\n`;
  } catch (error) {
    if (error instanceof UnreadableFileError) return undefined;
    throw error;
  }
}

/** The whole file, if it has the added lines where the hunks put them. */
function wholePassage({ hunks }: FileChange, text: string): Passage | undefined {
  const lines = new Lines(text);
  const added = hunks.flatMap((hunk) => hunk.lines.filter(({ kind }) => kind === 'added'));
  if (added.some((line) => lines.line(line.newLine).text !== line.text)) return undefined;
  return { text, added: added.map(({ newLine }) => newLine), hunks, whole: true, firstLine: 1 };
}

/** What there is to see of a changed file: all of it if possible, or else its hunks. */
export async function passagesOf(patch: Patch, change: FileChange): Promise<Passage[]> {
  const { status, hunks, incomplete, path } = change;
  if (status === 'added' && hunks.length === 1) return [hunkPassage(hunks[0], !incomplete)];
  const text = await patchedText(patch, path);
  const whole = text === undefined ? undefined : wholePassage(change, text);
  if (whole) return [whole];
  return hunks.map((hunk) => hunkPassage(hunk, false));
}
