// `gnit/codegen-core`. All that is exported here is promised to every later release: see
// docs/library.md.
import { posix } from 'node:path';
import type { CompileResult } from './compilation.js';
import { compile as compileWithHost } from './compile.js';

export { type CompileResult, type Diagnostic, formatDiagnostic } from './compilation.js';
export { formatRemark, type Remark } from './compilation.js';
export { simulate } from './simulator/simulate.js';
export type { AssemblyUnit, Ending, Limits } from './simulator/simulation.js';
export type { SimulationRequest, SimulationResult } from './simulator/simulation.js';

/** The texts of `runtime/include` by path. The build puts them in, since there is no disk here. */
declare const runtimeHeaders: Readonly<Record<string, string>>;

export interface CompileOptions {
  /** The source's name in diagnostics and `__FILE__`: `input.c` if absent. */
  readonly file?: string;
  /** gcc's flags, without inputs and `-o`. */
  readonly flags?: readonly string[];
  /** Gives what `#include` asks for beyond the C library's headers, or undefined. */
  readonly readFile?: (path: string) => string | Uint8Array | undefined;
}

function bytesOf(content: string | Uint8Array | undefined): Uint8Array | undefined {
  return typeof content === 'string' ? new TextEncoder().encode(content) : content;
}

/** Compiles C to assembly, or preprocesses it under `-E`. It throws nothing. */
export function compile(source: string | Uint8Array, options: CompileOptions = {}): CompileResult {
  const { file = 'input.c', flags = [], readFile } = options;
  const headers = new Map(Object.entries(runtimeHeaders));
  const host = {
    readFile: (path: string) => bytesOf(path === posix.normalize(file) ? source : readFile?.(path)),
    readRuntimeFile: (path: string) => bytesOf(headers.get(path)),
  };
  return compileWithHost({ file, flags, host });
}
