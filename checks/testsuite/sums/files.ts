import { readdirSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import type * as Xz from 'xz-decompress';
import { errorCode, errorMessage, InputError } from '../../errors.js';
import { mergeSums } from './merge.js';
import { parseSum } from './parse.js';
import type { Sum } from './result.js';

/** Fifty times GCC's largest sum. */
const maximumBytes = 2 ** 31 - 1;
const sumFileName = /\.sum(?:\.xz|\.gz)?$/;

async function unxz(bytes: Buffer): Promise<Buffer> {
  const { XzReadableStream } = createRequire(import.meta.url)('xz-decompress') as typeof Xz;
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of new XzReadableStream(new Blob([bytes]).stream())) {
    size += chunk.length;
    if (size > maximumBytes) throw new Error('it holds more than 2 GiB');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function decompress(bytes: Buffer, path: string): Promise<Buffer> {
  const magic = bytes.toString('hex', 0, 6);
  try {
    if (magic === 'fd377a585a00') return await unxz(bytes);
    return magic.startsWith('1f8b') ? gunzipSync(bytes, { maxOutputLength: maximumBytes }) : bytes;
  } catch (error) {
    throw new InputError(`cannot decompress ${path}, which may be cut: ${errorMessage(error)}`);
  }
}

/**
 * A parallel `make check` leaves its parts below the merged file, under the same name, and a packed
 * copy may lie beside a plain one: the first file of a name hides those.
 */
function findSumFiles(folder: string, outer: ReadonlySet<string>): string[] {
  const entries = readdirSync(folder, { withFileTypes: true });
  entries.sort((left, right) => (left.name < right.name ? -1 : 1));
  const seen = new Set(outer);
  const files: string[] = [];
  for (const entry of entries.filter((one) => !one.isDirectory() && sumFileName.test(one.name))) {
    const stem = entry.name.replace(sumFileName, '');
    // `go.sum` beside `go.mod` lists a Go module's checksums.
    const isChecksums = stem === 'go' && entries.some(({ name }) => name === 'go.mod');
    if (!seen.has(stem) && !isChecksums) files.push(join(folder, entry.name));
    seen.add(stem);
  }
  const folders = entries.filter((entry) => entry.isDirectory() && entry.name !== '.git');
  return files.concat(folders.flatMap(({ name }) => findSumFiles(join(folder, name), seen)));
}

function sumFilesAt(path: string): string[] {
  try {
    if (!statSync(path).isDirectory()) return [path];
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error;
    throw new InputError(`cannot read '${path}': no such file or folder`);
  }
  const files = findSumFiles(path, new Set());
  if (files.length === 0) throw new InputError(`there is no .sum file under ${path}`);
  return files;
}

function readBytes(path: string): Buffer {
  if (statSync(path).size > maximumBytes) throw new InputError(`${path} is larger than 2 GiB`);
  return readFileSync(path);
}

/** Reads `.sum` files, plain or packed by xz or gzip, and folders that hold them at any depth. */
export async function readSums(paths: readonly string[]): Promise<Required<Sum>> {
  const sums: Sum[] = [];
  for (const file of paths.flatMap(sumFilesAt)) {
    sums.push(parseSum(await decompress(readBytes(file), file), file));
  }
  return mergeSums(sums);
}
