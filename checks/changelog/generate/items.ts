// The items of an entry: which names it lists, and which of them are renamed or moved.
import { posix } from 'node:path';
import type { FileChange, HunkLine } from '../../patch/patch.js';
import { remember } from '../../remember.js';
import { describeTouch } from './descriptions.js';
import { lastPartOf } from './names.js';
import { codeOf, editsOf, isReformatted, type Touch, type TouchedFile } from './touches.js';

export interface TemplateItem {
  readonly name: string;
  /** Empty where the author has to write it. */
  readonly description: string;
}

/** Names another file, as the entry of `from` would. */
export type Referrer = (path: string, from: string) => string;

/** About a screenful. */
const mostChangedRows = 40;

/** Its code without white space, its name, or the words that a move to another file changes. */
function essenceOf({ name, kind, before, after }: Touch): string {
  const versions = [...before, ...after].filter((version) => version.kind === kind);
  const code = codeOf(versions).replaceAll(lastPartOf(name), '');
  return `${kind} ${code.replace(/\b(?:static|extern|inline)\b|\s/g, '')}`;
}

/** Pairs what goes with what comes, where exactly one of each has the same key. */
function pair(touches: readonly Touch[], keyOf: (touch: Touch) => string): Map<Touch, Touch> {
  const groups = new Map<string, Touch[]>();
  for (const touch of touches) {
    if (touch.status !== 'modified') remember(groups, keyOf(touch), () => []).push(touch);
  }
  const partners = new Map<Touch, Touch>();
  for (const [first, second, third] of groups.values()) {
    if (!second || third || first.status === second.status) continue;
    partners.set(first, second).set(second, first);
  }
  return partners;
}

/** Numbers the stretches of changed lines. */
function stretchesOf({ hunks }: FileChange): Map<HunkLine | undefined, number> {
  let stretch = 0;
  const lines = hunks.flatMap((hunk) => hunk.lines);
  return new Map(lines.map((line) => [line, line.kind === 'context' ? stretch++ : stretch]));
}

/** Two short definitions may be alike by chance, so one must also stand in the other's place. */
function renamesAmong(touches: readonly Touch[], change: FileChange): Map<Touch, Touch> {
  const stretches = stretchesOf(change);
  return pair(touches, (touch) => {
    const isShort = [...touch.before, ...touch.after].every(({ code }) => code.length <= 2);
    return `${isShort ? stretches.get(editsOf(touch).at(0)) : ''} ${essenceOf(touch)}`;
  });
}

/**
 * Nobody lists each row of a table that gains a column, a node that is called as its file is, or
 * what was only indented anew in passing.
 */
function worthNaming({ touches, change }: TouchedFile): Touch[] {
  const isChangedRow = ({ kind, status }: Touch): boolean =>
    kind === 'expansion' && status === 'modified';
  const isSweeping = touches.filter(isChangedRow).length > mostChangedRows;
  const isNamesake = ({ kind, name }: Touch): boolean =>
    kind === 'node' && posix.parse(name).name === posix.parse(change.path).name;
  const named = touches.filter(
    (touch) => !isNamesake(touch) && !(isSweeping && isChangedRow(touch)),
  );
  const substantial = named.filter((touch) => !isReformatted(touch));
  return substantial.length > 0 ? substantial : named;
}

function itemsOf(file: TouchedFile, moves: ReadonlyMap<Touch, string>): TemplateItem[] {
  const renames = renamesAmong(
    file.touches.filter((touch) => !moves.has(touch)),
    file.change,
  );
  return worthNaming(file).flatMap((touch) => {
    const { name, status } = touch;
    const partner = renames.get(touch);
    if (!partner)
      return { name, description: moves.get(touch) ?? describeTouch(touch, file.change.path) };
    if (status === 'added') return [];
    return [
      { name, description: 'Rename to...' },
      { name: partner.name, description: '...this.' },
    ];
  });
}

/** The items of each file. All files are needed at once to see what moves between them. */
export function itemsByFile(
  files: readonly TouchedFile[],
  refer: Referrer,
): Map<TouchedFile, TemplateItem[]> {
  const paths = new Map(
    files.flatMap(({ change, touches }) => touches.map((touch) => [touch, change.path] as const)),
  );
  const moves = new Map<Touch, string>();
  for (const [touch, partner] of pair([...paths.keys()], (one) => one.name + essenceOf(one))) {
    const other = refer(paths.get(partner) ?? '', paths.get(touch) ?? '');
    moves.set(touch, `Move ${touch.status === 'added' ? 'from' : 'to'} ${other}.`);
  }
  return new Map(files.map((file) => [file, itemsOf(file, moves)]));
}
