import { decodeText } from '../../text/decode.js';

const escapes: Readonly<Record<string, string>> = {
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};

const quoted = /^"((?:[^"\\]|\\.)*)"/;

/** Git and GNU diff write an unusual path as a C string whose octal escapes are bytes. */
export function unquotePath(text: string): string {
  const inner = quoted.exec(text)?.[1];
  if (inner === undefined) return text;
  const bytes = Buffer.from(inner)
    .toString('latin1')
    .replace(/\\([0-7]{1,3}|.)/g, (_, code: string) =>
      /^[0-7]/.test(code) ? String.fromCharCode(parseInt(code, 8)) : (escapes[code] ?? code),
    );
  return decodeText(Buffer.from(bytes, 'latin1'));
}

/** What follows the name on a `---` or `+++` line once a mailer has turned the tab into spaces. */
const stamp =
  / +(?:\d{4}-\d\d-\d\d \d\d:\d\d|(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun) \w{3} [ \d]\d |\((?:revision \d+|working copy|nonexistent)\)).*$/;

/** What a `---` or `+++` line says of one side. */
export interface Label {
  /** Undefined for `/dev/null`. */
  readonly name: string | undefined;
  readonly exists: boolean;
}

export function parseLabel(text: string): Label {
  const name = quoted.test(text)
    ? unquotePath(text)
    : text.split('\t')[0].replace(stamp, '').trim();
  if (name === '/dev/null') return { name: undefined, exists: false };
  // `diff -N` dates an absent file at the epoch, in local time.
  const absent = /\s(?:1970-01-01|1969-12-31) \d\d:\d\d:00|\((?:nonexistent|revision 0)\)$/;
  return { name, exists: !absent.test(text) };
}

function withoutFirstFolder(path: string): string {
  return path.slice(path.indexOf('/') + 1);
}

/** The path that both names of `diff --git a/x b/x` stand for, whatever prefixes they have. */
export function gitHeaderPath(names: string): string | undefined {
  const first = quoted.exec(names)?.[0];
  // Unquoted names may hold spaces, so only their agreement tells where the first one ends.
  const splits = first ? [first.length] : [...names.matchAll(/ /g)].map(({ index }) => index);
  for (const split of splits) {
    const [before, after] = [names.slice(0, split), names.slice(split + 1)].map(unquotePath);
    if (before === after) return before;
    if (withoutFirstFolder(before) === withoutFirstFolder(after)) return withoutFirstFolder(after);
  }
  return undefined;
}

const backupSuffix = /(?:\.(?:orig|old|bak|save|jj|new|~\d+~)|~)$/;

/** The path that a plain diff is about: `x.c.orig x.c`, `old/x.c new/x.c` and `a/x.c` give `x.c`. */
export function plainPath(before: string | undefined, after: string | undefined): string {
  const [old, fresh] = [before, after].map((name) => name?.replace(/^(?:\.\/)+/, ''));
  if (old === undefined || fresh === undefined) return (old ?? fresh ?? '').replace(/^[ab]\//, '');
  if (old === fresh) return fresh;
  const oldNames = old.replace(backupSuffix, '').split('/');
  const newNames = fresh.replace(backupSuffix, '').split('/');
  let shared = 0;
  while (shared < newNames.length && oldNames.at(-1 - shared) === newNames.at(-1 - shared)) {
    shared++;
  }
  if (shared === 0) return fresh.replace(/^b\//, '');
  return newNames.slice(-shared).join('/');
}

/** Whether a path from a patch stays inside a tree and out of git's own folder. */
export function isInsideTree(path: string): boolean {
  return path.split('/').every((name) => !['', '.', '..', '.git'].includes(name.toLowerCase()));
}
