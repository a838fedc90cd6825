import { createReadStream, readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Readable } from 'node:stream';
import { errorCode, InputError } from '../errors.js';
import { displayName } from './patch-file.js';

const megabyteLimit = 128;

export function hasPatchSuffix(name: string): boolean {
  return /\.(?:patch|diff|eml|mbox|mbx)$/i.test(name);
}

/** The patch files that an input stands for; undefined where it is no file or folder. */
export function patchPaths(input: string, cwd: string): string[] | undefined {
  if (input === '-') return [input];
  const status = statusOf(resolve(cwd, input));
  if (!status?.isDirectory()) return status && [input];
  return readdirSync(resolve(cwd, input))
    .filter((name) => hasPatchSuffix(name) && !name.startsWith('.'))
    .sort(new Intl.Collator('en', { numeric: true }).compare)
    .map((name) => join(input, name));
}

function statusOf(path: string): ReturnType<typeof statSync> {
  try {
    return statSync(path);
  } catch (error) {
    if (errorCode(error) === 'EACCES') throw error;
    return undefined;
  }
}

/** The bytes of a file, a pipe or (`-`) standard input. */
export async function readInput(path: string, cwd: string, stdin?: Readable): Promise<Buffer> {
  const stream = path === '-' ? (stdin ?? process.stdin) : createReadStream(resolve(cwd, path));
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > megabyteLimit * 2 ** 20) {
      throw new InputError(`${displayName(path)} is larger than the limit of ${megabyteLimit} MiB`);
    }
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
