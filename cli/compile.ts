// The embedded compiler on the user's own files, for `gnit cc` and `gnit run`.
import { readFileSync } from 'node:fs';
import { installedPath } from '../checks/installation.js';
import { readFileIfPresent, readRuntimeFile } from '../checks/toolchain/runtime-files.js';
import {
  type CompileResult,
  type CompilerHost,
  formatDiagnostic,
  formatRemark,
} from '../codegen-core/compilation.js';
import { compile } from '../codegen-core/compile.js';
import { shippedRoot } from '../codegen-core/frontend/preprocessor/headers.js';
import { printable, printableLine } from './terminal.js';

export const standardInput = '<stdin>';

const host: CompilerHost = {
  readFile: (path) => (path === standardInput ? readFileSync(0) : readFileIfPresent(path)),
  readRuntimeFile,
};

/** Other programs read `-v` and `-H`, and need the shipped headers' real paths. */
export function log(text: string): void {
  const located = text.replaceAll(shippedRoot, () => `${installedPath('codegen-core/runtime')}/`);
  process.stderr.write(printable(located));
}

/** All that the compiler has to say goes to standard error. */
export function compileAloud(file: string, flags: readonly string[]): CompileResult {
  const result = compile({ file, flags, host, log });
  const lines = [...result.diagnostics.map(formatDiagnostic), ...result.remarks.map(formatRemark)];
  for (const line of lines) process.stderr.write(`${printableLine(line)}\n`);
  return result;
}
