import type { Item, Word } from '../entries.js';
import type { TouchedFile } from '../generate/touches.js';
import type { PlacedEntry } from '../judgement.js';

/** What the entries say of one changed file. */
export interface Account {
  readonly file: TouchedFile;
  /** Where the file is first named. */
  readonly place: Word;
  readonly items: readonly Item[];
  readonly names: readonly Word[];
  /** From entries of this file alone. A name after several files need not be in each. */
  readonly ownItems: readonly Item[];
  readonly ownNames: readonly Word[];
}

export function accountOf(file: TouchedFile, entries: readonly PlacedEntry[]): Account {
  const items = entries.flatMap((entry) => entry.items);
  const ownItems = entries
    .filter(({ files, paths }) => files.length === 1 && paths.length === 1)
    .flatMap((entry) => entry.items);
  return {
    file,
    place: entries[0].files[0],
    items,
    names: items.flatMap(({ names }) => names),
    ownItems,
    ownNames: ownItems.flatMap(({ names }) => names),
  };
}
