import { readdirSync, readFileSync } from 'node:fs';
import { errorCode } from '../errors.js';
import { installedPath } from '../installation.js';
import { isInsideTree } from './paths.js';

/** A file's bytes, or undefined where the path names nothing or a folder. */
export function readFileIfPresent(path: string): Uint8Array | undefined {
  try {
    return readFileSync(path);
  } catch (error) {
    const absent = ['ENOENT', 'ENOTDIR', 'EISDIR', 'ENAMETOOLONG'];
    if (absent.includes(errorCode(error) ?? '')) return undefined;
    throw error;
  }
}

/** A header or library source that ships in `codegen-core/runtime`, such as `include/stdio.h`. */
export function readRuntimeFile(path: string): Uint8Array | undefined {
  if (!isInsideTree(path)) return undefined;
  return readFileIfPresent(installedPath('codegen-core/runtime', path));
}

/** The content of every file in a folder of `codegen-core/runtime`, and below it. */
export function runtimeFiles(folder: string): Uint8Array[] {
  const entries = readdirSync(installedPath('codegen-core/runtime', folder), {
    withFileTypes: true,
  });
  return entries.flatMap((entry) => {
    const path = `${folder}/${entry.name}`;
    return entry.isDirectory() ? runtimeFiles(path) : (readRuntimeFile(path) ?? []);
  });
}
