// What a diff proves about one definition or one file. All else is the author's to write.
import type { NamedKind } from '../../source/definitions/named.js';
import { codeOf, editsOf, textOf, type Touch, type TouchedFile } from './touches.js';

const nouns: Readonly<Partial<Record<NamedKind, string>>> = {
  alias: 'type',
  expansion: 'entry',
  item: 'entry',
};

function isDeclaration({ kind, after, before }: Touch): boolean {
  const [{ code }] = [...after, ...before];
  return kind === 'prototype' || (kind === 'variable' && code[0].startsWith('extern '));
}

const field = /^\s+[\w:][\w:<>*& \t]*[ \t*&](\w+)\s*(?:\[[^\]]*\]|: *\d+|= [^,;]*)?;$/;
const enumerator = /^\s+(\w+)(?:\s*=[^,]*)?,?$/;

/** `Add x, y.`, where fields or enumerators come or go and nothing else changes. */
function describeParts({ kind, before, after }: Touch): string {
  const comments = /\/\*[^]*?\*\/|\/\/.*/g;
  const [old, fresh] = [before, after].map((versions) => {
    const text = versions.flatMap(({ edits }) => edits.map((line) => line.text)).join('\n');
    const lines = text.replace(comments, '').split('\n');
    // The last enumerator gains a comma when another follows it.
    return lines.map((line) => line.trimEnd().replace(/,$/, '')).filter(Boolean);
  });
  const [gone, come] = [
    old.filter((line) => !fresh.includes(line)),
    fresh.filter((line) => !old.includes(line)),
  ];
  const names = [...gone, ...come].map(
    (line) => (kind === 'enum' ? enumerator : field).exec(line)?.[1],
  );
  if (gone.length > 0 === come.length > 0 || names.includes(undefined)) return '';
  return `${come.length > 0 ? 'Add' : 'Remove'} ${names.join(', ')}.`;
}

function describeChange(touch: Touch): string {
  const { kind, before, after } = touch;
  if (codeOf(before) !== codeOf(after)) {
    return ['struct', 'union', 'enum'].includes(kind) ? describeParts(touch) : '';
  }
  if (before.map(textOf).join() === after.map(textOf).join()) return 'Move.';
  if (after.some(({ isFresh }) => isFresh)) return '';
  if (before.every(({ comment }) => comment === '')) return 'Add comment.';
  return after.every(({ comment }) => comment === '') ? 'Remove comment.' : 'Update comment.';
}

export function describeTouch(touch: Touch, path: string): string {
  const { kind, status } = touch;
  if (editsOf(touch).every(({ text }) => /^#\s*undef\b/.test(text))) {
    return touch.before.length === 0 ? 'Undefine.' : '';
  }
  if (status === 'modified') return describeChange(touch);
  if (status === 'added') return isDeclaration(touch) ? 'Declare.' : `New ${nouns[kind] ?? kind}.`;
  // Outside a header, the definition may well stay.
  return isDeclaration(touch) && !/\.(?:h\w*|ads)$/.test(path) ? 'Remove declaration.' : 'Remove.';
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
