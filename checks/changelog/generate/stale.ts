import { wordsIn } from '../../text/words.js';
import { lastPartOf, NameIndex } from './names.js';
import type { TouchedFile } from './touches.js';

/**
 * Tells whether an entry's name has nothing to do with what the patch does to a file. Authors also
 * name cases, constants and whole topics, so this is said only of an identifier, and only if
 * neither a changed line nor a changed definition has it.
 */
export function staleTest(file: TouchedFile): (written: string) => boolean {
  const { isOutlined, change, touches, loose, whole } = file;
  if (!isOutlined || change.status === 'added' || change.incomplete !== undefined)
    return () => false;
  // A changed `#if` bears on definitions that may be far below it.
  const changesCondition = loose.some(({ text }) => /^\s*#\s*(?:if|el|endif)/.test(text));
  if (changesCondition && !whole) return () => false;
  const edits = change.hunks.flatMap(({ lines }) => lines).filter(({ kind }) => kind !== 'context');
  const guarded = whole && changesCondition ? whole.after.lines : [];
  const words = wordsIn([...edits.map(({ text }) => text), ...guarded]);
  const index = new NameIndex(touches);
  return (written) => {
    const word = /^[~*@]?(\w+)$/.exec(lastPartOf(written))?.[1];
    return word !== undefined && !words.has(word) && index.lookUp(written).length === 0;
  };
}
