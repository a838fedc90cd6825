import type { FileChange } from '../../patch/patch.js';
import { hasWord, lastPartOf, standsFor } from './names.js';
import type { TouchedFile } from './touches.js';

function isInHunks(word: string, { hunks }: FileChange): boolean {
  return hunks.some(({ lines }) =>
    lines.some(({ kind, text }) => kind !== 'context' && hasWord(text, word)),
  );
}

/**
 * Whether an entry's name has nothing to do with what the patch does to a file. Authors also name
 * cases, constants and whole topics, so this is said only of an identifier, and only if neither a
 * changed line nor a changed definition has it.
 */
export function isStale(written: string, file: TouchedFile): boolean {
  const word = lastPartOf(written);
  if (!file.isOutlined || file.change.incomplete !== undefined) return false;
  if (file.touches.some(({ name }) => standsFor(written, name))) return false;
  return /^[~*@]?\w+$/.test(word) && !isInHunks(word.replace(/^\W/, ''), file.change);
}
