import { accessSync, constants, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { errorCode, errorMessage, InputError } from '../errors.js';

const causes: Readonly<Record<string, string | undefined>> = {
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'its folder does not exist',
  EACCES: 'permission denied',
  EISDIR: 'it is a folder',
  ENOSPC: 'the disk is full',
};

function refusal(path: string, code = '', fallback = code): InputError {
  return new InputError(`cannot write ${path}: ${causes[code] ?? fallback}`);
}

/** Throws where `writeAtomically` is bound to fail. It writes nothing. */
export function checkWritable(path: string): void {
  try {
    const status = statSync(path, { throwIfNoEntry: false });
    if (!status) accessSync(`${dirname(path)}/`, constants.W_OK);
    if (!status?.isDirectory()) return;
  } catch (error) {
    throw refusal(path, errorCode(error), errorMessage(error));
  }
  throw refusal(path, 'EISDIR');
}

/** Replaces a file whole or not at all, through symbolic links, and keeps its mode. */
export async function writeAtomically(path: string, content: string | Uint8Array): Promise<void> {
  const { default: writeFileAtomic } = await import('write-file-atomic');
  try {
    // A device or a pipe, such as /dev/stdout, must be written to and not replaced.
    const isSpecial = statSync(path, { throwIfNoEntry: false })?.isFile() === false;
    if (isSpecial) writeFileSync(path, content);
    else await writeFileAtomic(path, Buffer.from(content));
  } catch (error) {
    throw refusal(path, errorCode(error), errorMessage(error));
  }
}
