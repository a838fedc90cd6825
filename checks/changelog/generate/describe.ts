// The descriptions that a diff proves. All others are the author's to write.
import type { FileChange, HunkLine } from '../../patch/patch.js';
import { remember } from '../../remember.js';
import type { NamedKind } from '../../source/definitions/named.js';
import { lastPartOf } from './names.js';
import { editsOf, textOf, type Touch, type TouchedFile } from './touches.js';
import type { Version } from './versions.js';

export interface TemplateItem {
  readonly name: string;
  /** Empty where the author has to write it. */
  readonly description: string;
}

/** Names another file, as the entry of `from` would. */
export type Referrer = (path: string, from: string) => string;

const nouns: Readonly<Partial<Record<NamedKind, string>>> = {
  alias: 'type',
  expansion: 'entry',
  item: 'entry',
};

function isDeclaration({ kind, after, before }: Touch): boolean {
  const [{ code }] = [...after, ...before];
  return kind === 'prototype' || (kind === 'variable' && code[0].startsWith('extern '));
}

function codeOf(versions: readonly Version[]): string {
  return versions.flatMap(({ code }) => code).join('\n');
}

function describeAlone(touch: Touch, path: string): string {
  const { kind, status, before, after } = touch;
  if (status === 'added') return isDeclaration(touch) ? 'Declare.' : `New ${nouns[kind] ?? kind}.`;
  if (status === 'removed') {
    // Outside a header, the definition may well stay.
    return isDeclaration(touch) && !/\.(?:h\w*|ads)$/.test(path)
      ? 'Remove declaration.'
      : 'Remove.';
  }
  if (codeOf(before) !== codeOf(after)) return '';
  if (before.map(textOf).join() === after.map(textOf).join()) return 'Move.';
  if (after.some(({ isFresh }) => isFresh)) return '';
  if (before.every(({ comment }) => comment === '')) return 'Add comment.';
  return after.every(({ comment }) => comment === '') ? 'Remove comment.' : 'Update comment.';
}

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

function itemsOf(file: TouchedFile, moves: ReadonlyMap<Touch, string>): TemplateItem[] {
  const renames = renamesAmong(
    file.touches.filter((touch) => !moves.has(touch)),
    file.change,
  );
  return file.touches.flatMap((touch) => {
    const { name, status } = touch;
    const partner = renames.get(touch);
    if (!partner)
      return { name, description: moves.get(touch) ?? describeAlone(touch, file.change.path) };
    if (status === 'added') return [];
    return [
      { name, description: 'Rename to...' },
      { name: partner.name, description: '...this.' },
    ];
  });
}

/** The items of each file. All files are needed at once to see what moves between them. */
export function describeTouches(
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

function includedBy({ loose }: TouchedFile, kind: 'added' | 'removed'): string[] {
  const lines = loose.filter((line) => line.kind === kind);
  return [
    ...new Set(
      lines.flatMap(({ text }) => /^\s*#\s*include\s*(["<].*?[">])/.exec(text)?.[1] ?? []),
    ),
  ];
}

/** `Include "a.h".  Do not include "b.h".` */
function describeIncludes(file: TouchedFile): string {
  const [added, removed] = [includedBy(file, 'added'), includedBy(file, 'removed')];
  const sentence = (verb: string, headers: string[], others: string[]): string[] => {
    const own = headers.filter((header) => !others.includes(header));
    return own.length === 0 ? [] : [`${verb} ${own.join(', ')}.`];
  };
  return [
    ...sentence('Include', added, removed),
    ...sentence('Do not include', removed, added),
  ].join('  ');
}

/** What there is to say of a file as a whole, unless it is renamed. */
export function describeFile(file: TouchedFile): string {
  const { status, path } = file.change;
  if (status === 'deleted') return 'Remove.';
  if (status === 'modified')
    return file.place === 'generated' ? 'Regenerate.' : describeIncludes(file);
  const isHarness = /\/testsuite\/(?:lib|util)\/|\.exp$/.test(path);
  return file.place === 'tests' && !isHarness ? 'New test.' : 'New file.';
}
