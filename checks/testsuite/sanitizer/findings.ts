import type { Finding } from '../../finding.js';
import type { PatchSample, RuleInfo } from '../../rule.js';
import { type ComparedError, isLeak, type MemoryError, type MemoryObject } from './report.js';

function edit(before: string, after: string): PatchSample {
  const source = (statements: string): string =>
    '#include <stdlib.h>\n#include <string.h>\nint initial (const char *name)\n{\n' +
    `  ${statements}\n  return first;\n}\n`;
  const test = 'int initial (const char *);\nint main (void) { return initial ("ab") != 97; }\n';
  return {
    before: { 'name.c': source(before), 'tests/name.c': test },
    after: { 'name.c': source(after) },
  };
}

const plain = 'int first = *name;';
const copying = (size: string, end: string = '\n  free (copy);'): string =>
  `char *copy = strcpy (malloc (${size}), name);\n  int first = *copy;${end}`;
const sound = edit(plain, copying('strlen (name) + 1'));

export const memoryError: RuleInfo = {
  id: 'sanitizer/memory-error',
  severity: 'error',
  summary: 'No test makes a memory error with the patch that it does not make without it.',
  why:
    'A test usually passes though it overflows a buffer or uses freed memory. Only `gnit review ' +
    '--sanitize` reports this. An error that both sides have is left alone. It is a warning ' +
    'where the test did not get as far without the patch.',
  source: {
    document: 'Using the GNU Compiler Collection',
    section: 'Program Instrumentation Options',
  },
  profiles: ['gcc', 'gnu', 'plain'],
  examples: [{ wrong: edit(plain, copying('strlen (name)')), right: sound }],
};

export const memoryLeak: RuleInfo = {
  ...memoryError,
  id: 'sanitizer/memory-leak',
  summary: 'No test leaks memory with the patch that it does not leak without it.',
  why:
    'A block has leaked if no pointer leads to it when the program exits. Only `gnit review ' +
    '--sanitize` reports this, at the line that allocated the block.',
  examples: [{ wrong: edit(plain, copying('strlen (name) + 1', '')), right: sound }],
};

export function ruleOf(error: MemoryError): RuleInfo {
  return isLeak(error) ? memoryLeak : memoryError;
}

function bytes(count: number): string {
  return `${count} byte${count === 1 ? '' : 's'}`;
}

function describeObject({ storage, name, size }: MemoryObject): string {
  if (name !== undefined) return `the ${size}-byte ${storage} variable '${name}'`;
  return `a ${size}-byte ${storage === 'string' ? 'string constant' : `${storage} block`}`;
}

/** Such as `heap-buffer-overflow in scan: a read of 1 byte reaches offset 8 of a ...`. */
export function describeError(error: MemoryError): string {
  const { kind, access, object } = error;
  const head = error.function === undefined ? kind : `${kind} in ${error.function}`;
  if (object && isLeak(error)) return `${head}: ${bytes(object.size)} allocated here, never freed`;
  const deed = access && `a ${access.kind}${access.size ? ` of ${bytes(access.size)}` : ''}`;
  const target = object && `offset ${object.offset} of ${describeObject(object)}`;
  if (deed && target) return `${head}: ${deed} reaches ${target}`;
  return target ? `${head}: at ${target}` : deed ? `${head}: ${deed}` : head;
}

function findingOf(error: MemoryError, isCertain: boolean): Finding {
  const { file, line, excerpt, backtraces, tests } = error;
  const others = tests.length > 1 ? ` and ${tests.length - 1} more` : '';
  const doubt = isCertain ? '' : ', which did not get this far without the patch';
  return {
    rule: ruleOf(error).id,
    severity: isCertain ? 'error' : 'warning',
    message: `${describeError(error)}, in ${tests[0]}${others}${doubt}`,
    file,
    line,
    column: Math.max(excerpt?.search(/\S/) ?? 0, 0) + 1,
    excerpt,
    backtraces,
  };
}

/** One for each error that only the new side has; in a series, with the patch that brings it in. */
export function sanitizerFindings(
  errors: readonly ComparedError[],
): { patch?: string; finding: Finding }[] {
  return errors
    .filter(({ verdict }) => verdict === 'regression' || verdict === 'undecided')
    .map((error) => ({
      patch: error.cause?.patch,
      finding: findingOf(error.cause?.error ?? error, error.verdict === 'regression'),
    }));
}
