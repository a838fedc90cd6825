import type { FileChange } from '../../patch/patch.js';
import { hasWord, lastPartOf, standsFor } from './names.js';
import type { TouchedFile } from './touches.js';

function isInHunks(word: string, { hunks }: FileChange): boolean {
  return hunks.some(({ lines }) =>
    lines.some(({ kind, text }) => kind !== 'context' && hasWord(text, word)),
  );
}

/** A changed `#if` bears on definitions that may be far below it. */
function mayBeGuarded(word: string, { loose, whole }: TouchedFile): boolean {
  const changesCondition = loose.some(({ text }) => /^\s*#\s*(?:if|el|endif)/.test(text));
  return changesCondition && (whole?.after.lines.some((text) => hasWord(text, word)) ?? true);
}

/**
 * Whether an entry's name has nothing to do with what the patch does to a file. Authors also name
 * cases, constants and whole topics, so this is said only of an identifier, and only if neither a
 * changed line nor a changed definition has it.
 */
export function isStale(written: string, file: TouchedFile): boolean {
  const { isOutlined, change, touches } = file;
  if (!isOutlined || change.status === 'added' || change.incomplete !== undefined) return false;
  if (touches.some(({ name }) => standsFor(written, name))) return false;
  const word = /^[~*@]?(\w+)$/.exec(lastPartOf(written))?.[1];
  return word !== undefined && !isInHunks(word, change) && !mayBeGuarded(word, file);
}
