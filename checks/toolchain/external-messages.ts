import { isAbsolute } from 'node:path';
import { isInsideTree, isUnderRoots } from './paths.js';
import type { ProcessResult } from './process.js';
import type { BuildFailure } from './toolchain.js';

/** What a compiler's exit status and standard error come to. */
export interface Verdict {
  readonly diagnostics: string;
  readonly failure?: BuildFailure;
  /** The headers that it read outside the tree. */
  readonly systemHeaders: readonly string[];
  /** It read a file that it may not, so nothing that it wrote may be shown. */
  readonly isWithheld?: boolean;
}

/** `-H` lists each header that was opened, mixed in with the messages. */
function separateHeaderList(stderr: string): { headers: string[]; diagnostics: string } {
  const headerLine = /^\.+[!x]? (.*)\n/gm;
  const guardAdvice = /^Multiple include guards may be useful for:\n(?:(?!.*: ).*\n)*/gm;
  return {
    headers: Array.from(stderr.matchAll(headerLine), ([, path]) => path),
    diagnostics: stderr.replace(headerLine, '').replace(guardAdvice, ''),
  };
}

function explainFailure(diagnostics: string, status: number | null): BuildFailure {
  const firstError = /^.*(?:\b[Ee]rror|sorry, unimplemented): .*/m.exec(diagnostics)?.[0];
  const reason = firstError ?? `the compiler exited with status ${status}`;
  if (!firstError || /internal compiler error|Killed signal/.test(diagnostics))
    return { kind: 'crashed', reason };
  const missing = /^.*:\d+:.*fatal error: .*(?:No such file or directory|file not found)$/m;
  const missingFile = missing.exec(diagnostics)?.[0];
  if (missingFile) return { kind: 'missing-file', reason: missingFile };
  // An error without a place is about the flags or the installation, not about the source.
  const inSource = /:\d+(?::\d+)?: (?:fatal )?error: /.test(reason);
  return { kind: inSource ? 'rejected' : 'unsupported', reason };
}

/** `roots` are the folders outside the tree that the compiler may read. */
export function readVerdict(
  compiler: string,
  { status, stderr, stopped }: ProcessResult,
  roots: readonly string[],
): Verdict {
  const { headers, diagnostics } = separateHeaderList(stderr);
  // The assembler has an `.include` of its own, and quotes the lines that it cannot read.
  const assembled = diagnostics.match(/^\S+(?=:\d+: (?:Error|Warning): )/gm) ?? [];
  const outside = [...headers, ...assembled].find((path) =>
    isAbsolute(path) ? !isUnderRoots(roots, path) : !isInsideTree(path),
  );
  if (outside) {
    const reason = `${outside} is outside the tree and the include roots`;
    return {
      diagnostics: '',
      failure: { kind: 'missing-file', reason },
      systemHeaders: [],
      isWithheld: true,
    };
  }
  const verdict = { diagnostics, systemHeaders: headers.filter((path) => isAbsolute(path)) };
  if (stopped)
    return { ...verdict, failure: { kind: 'crashed', reason: `${compiler} ${stopped}` } };
  return status === 0 ? verdict : { ...verdict, failure: explainFailure(diagnostics, status) };
}
