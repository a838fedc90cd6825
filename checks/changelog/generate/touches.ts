// Which definitions a patch adds, removes and changes in a file.
import type { FileChange, HunkLine, Patch } from '../../patch/patch.js';
import { classify, placeByContent } from '../../profiles/classify.js';
import type { FileKind } from '../../profiles/file-kind.js';
import type { ProfileName } from '../../profiles/profile.js';
import { remember } from '../../remember.js';
import type { Sides } from '../../sides.js';
import { finders } from '../../source/definitions/find.js';
import type { NamedKind } from '../../source/definitions/named.js';
import { attribute, type Version } from './versions.js';
import { type Side, type View, viewsOf } from './views.js';

/** A name whose definitions differ between the sides. One side may have none of those. */
export interface Touch extends Sides<readonly Version[]> {
  readonly name: string;
  readonly kind: NamedKind;
  readonly status: 'added' | 'removed' | 'modified';
}

export interface TouchedFile extends FileKind {
  readonly change: FileChange;
  /** False where names are not looked for: in a test, generated code or an unknown language. */
  readonly isOutlined: boolean;
  /** In the order of the diff. */
  readonly touches: readonly Touch[];
  /** The changed lines outside any definition. */
  readonly loose: readonly HunkLine[];
  /** Both sides, where they were read whole. */
  readonly whole?: Sides<View>;
}

export function textOf({ comment, code }: Version): string {
  return [comment, ...code].join('\n');
}

export function codeOf(versions: readonly Version[]): string {
  return versions.flatMap(({ code }) => code).join('\n');
}

export function editsOf({ before, after }: Sides<readonly Version[]>): HunkLine[] {
  return [...before, ...after].flatMap(({ edits }) => edits);
}

/** Whether the sides differ in white space, and in nothing else. */
export function isReformatted({ before, after }: Touch): boolean {
  const [old, fresh] = [before, after].map((versions) => versions.map(textOf).join());
  return old !== fresh && old.replace(/\s/g, '') === fresh.replace(/\s/g, '');
}

/**
 * Drops what both sides have alike and in the same place: an overload next to a changed one, or a
 * function whose closing brace the diff has paired with that of a new one.
 */
function differing({ before, after }: Sides<readonly Version[]>): Sides<readonly Version[]> {
  const left = [...before];
  const unmatched = after.filter((version) => {
    const text = textOf(version);
    const twin = left.findIndex((old) => !(old.isFresh && version.isFresh) && textOf(old) === text);
    if (twin >= 0) left.splice(twin, 1);
    return twin < 0;
  });
  return { before: left, after: unmatched };
}

/** A macro may have a definition in each branch of an `#if`, far from the hunks. */
function macrosIn(view: View | undefined): Set<string | undefined> {
  return new Set(view?.lines.map((text) => /^\s*#\s*define\s+(\w+)/.exec(text)?.[1]));
}

function toTouch(
  sides: Sides<readonly Version[]>,
  defines: (side: Side, macro: string) => boolean,
): Touch {
  const versions = [...sides.after, ...sides.before];
  const { name, kind } = versions.find((version) => version.kind !== 'prototype') ?? versions[0];
  const isAbsent = (side: Side): boolean =>
    sides[side].length === 0 &&
    versions.every(({ isFresh }) => isFresh) &&
    !(kind === 'macro' && defines(side, name));
  const status = isAbsent('before') ? 'added' : isAbsent('after') ? 'removed' : 'modified';
  return { ...sides, name, kind, status };
}

/** A forward declaration does not say where its function belongs in the list. */
function positionOf(touch: Touch): number {
  const isOwn = ({ kind }: Version): boolean => kind === touch.kind;
  const own = editsOf({ before: touch.before.filter(isOwn), after: touch.after.filter(isOwn) });
  return (own.length > 0 ? own : editsOf(touch)).reduce(
    (first, { oldLine, newLine }) => Math.min(first, oldLine + newLine),
    Infinity,
  );
}

function touchesAmong(sides: Sides<readonly Version[]>, whole: Sides<View> | undefined): Touch[] {
  const byName = new Map<string, Sides<Version[]>>();
  for (const side of ['before', 'after'] as const) {
    for (const version of sides[side]) {
      remember(byName, version.name, () => ({ before: [], after: [] }))[side].push(version);
    }
  }
  const macros = new Map<Side, Set<string | undefined>>();
  const defines = (side: Side, name: string): boolean =>
    remember(macros, side, () => macrosIn(whole?.[side])).has(name);
  return [...byName.values()]
    .map(differing)
    .filter((versions) => editsOf(versions).length > 0)
    .map((versions) => toTouch(versions, defines))
    .map((touch) => ({ touch, position: positionOf(touch) }))
    .sort((left, right) => left.position - right.position)
    .map(({ touch }) => touch);
}

/** GCC's authors name nothing in a test, but do in the harness. Gnulib's name `main`. */
function takesNames({ language, place }: FileKind, path: string, profile: ProfileName): boolean {
  if (place !== 'tests' || profile === 'gnu') return place !== 'generated';
  return language === 'tcl' || path.includes('/testsuite/util/');
}

export async function touchedFile(
  patch: Patch,
  change: FileChange,
  profile: ProfileName,
): Promise<TouchedFile> {
  const kind = classify(change.path, profile);
  const find = finders[kind.language];
  const nameless = { ...kind, change, isOutlined: false, touches: [], loose: [] };
  if (!find || change.hunks.length === 0 || !takesNames(kind, change.path, profile))
    return nameless;
  const views = await viewsOf(patch, change);
  const whole = views[0].after.heading === undefined ? views[0] : undefined;
  const start = whole?.after.lines.slice(0, 10).join('\n') ?? '';
  if (placeByContent(start, kind.place) === 'generated') return { ...nameless, place: 'generated' };
  const [before, after] = (['before', 'after'] as const).map((side) =>
    views.map((view) => attribute(view[side], find)),
  );
  const sides = {
    before: before.flatMap(({ versions }) => versions),
    after: after.flatMap(({ versions }) => versions),
  };
  const loose = [...before, ...after].flatMap((attribution) => attribution.loose);
  return { ...nameless, isOutlined: true, touches: touchesAmong(sides, whole), loose, whole };
}
