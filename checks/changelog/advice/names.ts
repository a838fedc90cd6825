// The names of an entry against the definitions that the patch touches.
import type { Finding } from '../../finding.js';
import { finders } from '../../source/definitions/find.js';
import { nearestName } from '../../text/suggest.js';
import { wordsIn } from '../../text/words.js';
import type { Word } from '../entries.js';
import { lastPartOf, NameIndex } from '../generate/names.js';
import { staleTest } from '../generate/stale.js';
import { codeOf, editsOf, type Touch, type TouchedFile } from '../generate/touches.js';
import type { Version } from '../generate/versions.js';
import { listed, report } from '../report.js';
import type { Account } from './account.js';

/** Past this many functions without an entry, the change is a sweeping one. */
const mostOmissions = 5;

/** Past this many wrong names, the entry is one for another patch. */
const mostSlips = 20;

function hasFunction({ whole, language }: TouchedFile, written: string): boolean {
  const lines = whole?.after.lines ?? [];
  const word = lastPartOf(written);
  const near = lines.flatMap((text, index) => (text.includes(word) ? index + 1 : []));
  const found = near.length > 0 ? finders[language]?.(lines, { near }) : [];
  return new NameIndex(found ?? []).lookUp(written).some(({ kind }) => kind === 'function');
}

function unnamedTouches({ file: { touches }, names }: Account): Touch[] {
  const named = new NameIndex(touches).namedBy(names);
  return touches.filter((touch) => !named.has(touch));
}

/** The one that is spelled nearly so, or the only one that has all of the name's words and one more. */
function resembling(word: string, touches: readonly Touch[]): Touch | undefined {
  const names = touches.map(({ name }) => lastPartOf(name));
  const parts = word.split('_');
  const longer = names.filter((name) => {
    const own = name.split('_');
    return own.length === parts.length + 1 && parts.every((part) => own.includes(part));
  });
  const nearest =
    nearestName(word, names) ?? (parts.length > 2 && longer.length === 1 ? longer[0] : '');
  return touches[names.indexOf(nearest)];
}

/** An entry's name that the patch does not touch, and what the author may have had in mind. */
export interface Slip {
  readonly name: Word;
  readonly meant: Touch | undefined;
}

export function slipsIn(account: Account): Slip[] {
  const { file, ownNames } = account;
  const unnamed = unnamedTouches(account);
  const functions = unnamed.filter(({ kind }) => kind === 'function');
  const isStale = staleTest(file);
  const stale = ownNames.filter(({ text }) => isStale(text)).slice(0, mostSlips);
  return stale.flatMap((name) => {
    const word = lastPartOf(name.text);
    const similar = resembling(word, unnamed);
    if (similar) return { name, meant: similar };
    const sole = stale.length === 1 && functions.length === 1 ? functions[0] : undefined;
    if (hasFunction(file, name.text)) return { name, meant: sole };
    // A plain word that the file lacks may be a topic. A hunk does not show enough to tell.
    const isUnknown = file.whole?.after.lines.every((text) => !text.includes(word)) === true;
    const isCode = ['c', 'c++'].includes(file.language) && file.touches.length > 0;
    return isUnknown && isCode && (word.includes('_') || sole) ? { name, meant: sole } : [];
  });
}

export function reportSlip({ name, meant }: Slip, { change }: TouchedFile): Finding {
  const cure = meant ? `did you mean '${meant.name}'?` : 'correct the name, or remove it';
  return report(
    'untouched-name',
    name,
    `the patch does not touch '${name.text}' in ${change.path}: ${cure}`,
  );
}

function withoutComments(versions: readonly Version[]): string {
  return codeOf(versions).replace(/\/\*[^]*?\*\/|\/\/.*|\s/g, '');
}

/** Whether a function only follows what the entries describe: a new name or parameter elsewhere. */
function isMechanical(touch: Touch, described: ReadonlySet<string>): boolean {
  if (touch.status !== 'modified') return false;
  if (withoutComments(touch.before) === withoutComments(touch.after)) return true;
  const lines = editsOf(touch);
  const replaces = lines.some(({ kind }) => kind === 'removed');
  const words = [...wordsIn(lines.map(({ text }) => text))];
  return replaces && words.some((word) => /_|[a-z][A-Z]/.test(word) && described.has(word));
}

/** `described` holds every word of the message and its entries. */
export function checkOmissions(
  account: Account,
  slips: readonly Slip[],
  described: ReadonlySet<string>,
): Finding[] {
  const { file, items, ownNames } = account;
  // An author who describes the file as a whole, or "all callers", has chosen to list no more.
  const isSweeping = items.some(
    ({ names, description }) =>
      (names.length === 0 &&
        !/^(?:Include|#include|Do not include) [^ ]+\.?$|^$/.test(description)) ||
      /\b(?:callers?|users|all (?:uses|calls)|throughout|everywhere|etc)\b/i.test(description),
  );
  if (isSweeping || ownNames.length === 0 || file.place === 'tests') return [];
  const omitted = unnamedTouches(account).filter(
    (touch) =>
      touch.kind === 'function' &&
      !slips.some(({ meant }) => meant === touch) &&
      !described.has(lastPartOf(touch.name)) &&
      !isMechanical(touch, described),
  );
  if (omitted.length === 0 || omitted.length > mostOmissions) return [];
  const names = omitted.map(({ name }) => name);
  const message = `the patch also changes ${listed(names)} in ${file.change.path}: add '(${names[0]}): ...'`;
  return [report('missing-name', account.place, message)];
}
