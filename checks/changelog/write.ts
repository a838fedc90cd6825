// Puts records into the ChangeLog files of a work tree.
import { existsSync, mkdirSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { InputError } from '../errors.js';
import type { Tree } from '../patch/tree.js';
import { decodeText, splitLines } from '../text/decode.js';
import { applyFixes } from '../text/fix.js';
import { writeAtomically } from '../text/write.js';
import { pathIn } from './locations.js';
import type { LogRecord } from './records.js';

/** One ChangeLog file with the records that it lacks. */
export interface Update {
  /** From the root of the work tree. */
  readonly path: string;
  /** Newest first, as they will stand. */
  readonly records: readonly string[];
  readonly content: Uint8Array;
}

/** Where a path leads through symbolic links, whether or not its last parts exist. */
function destinationOf(path: string): string {
  return existsSync(path) ? realpathSync(path) : destinationOf(dirname(path));
}

async function readChangeLog(root: string, path: string, head: Tree): Promise<Uint8Array> {
  const file = join(root, path);
  if (relative(realpathSync(root), destinationOf(file)).split(sep)[0] === '..') {
    throw new InputError(`${path} leads out of the work tree`);
  }
  if (existsSync(file)) return readFileSync(file);
  // A new file in its place would drop all that it holds from the next commit.
  if (await head.has(path)) throw new InputError(`${path} is tracked, but not checked out`);
  return new Uint8Array();
}

/** Two commits can have the same record, so each copy in the file answers for only one. */
function lacking(records: readonly string[], content: Uint8Array): string[] {
  const text = `\n${splitLines(decodeText(content)).join('\n')}\n\n`;
  const searchFrom = new Map<string, number>();
  return records.filter((record) => {
    const found = text.indexOf(`\n${record}\n\n`, searchFrom.get(record));
    searchFrom.set(record, found < 0 ? text.length : found + 1);
    return found < 0;
  });
}

/** `records` come oldest first. Nothing is written yet, so that a refusal changes no file. */
export async function planUpdates(
  records: readonly LogRecord[],
  root: string,
  head: Tree,
): Promise<Update[]> {
  const updates: Update[] = [];
  for (const folder of [...new Set(records.map((record) => record.folder))].sort()) {
    const path = pathIn(folder, 'ChangeLog');
    const old = await readChangeLog(root, path, head);
    const own = records.filter((record) => record.folder === folder).map(({ text }) => text);
    const added = lacking(own, old).reverse();
    if (added.length === 0) continue;
    const lines = added.flatMap((record) => [...record.split('\n'), '']);
    const fix = { line: 1, count: 0, lines: old.length === 0 ? lines.slice(0, -1) : lines };
    updates.push({ path, records: added, content: applyFixes(old, [fix]) });
  }
  return updates;
}

export async function writeUpdates(updates: readonly Update[], root: string): Promise<void> {
  for (const { path, content } of updates) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    await writeAtomically(join(root, path), content);
  }
}
