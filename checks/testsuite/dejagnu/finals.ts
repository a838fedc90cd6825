import type { JobResult } from '../../toolchain/job.js';
import type { Interpreter } from '../tcl/interpreter.js';
import type { Recorder } from './recorder.js';
import { select } from './selectors.js';
import type { TestCase } from './test-case.js';

/** What the commands of `dg-final` look at, and where they report. */
export interface FinalContext {
  readonly test: TestCase;
  readonly source: string;
  /** The name of the file that the test's action makes. */
  readonly outputFile: string;
  readonly result: JobResult;
  readonly recorder: Recorder;
  readonly tcl: Interpreter;
}

/** A check of one file that the compiler should have left. */
export interface FileCheck {
  /** What follows the test's name in the result. */
  readonly title: string;
  readonly selector: string | undefined;
  /** Undefined where there is no such file. */
  readonly text: string | undefined;
  readonly passes: (text: string) => boolean;
}

export async function checkFile({ recorder, tcl }: FinalContext, check: FileCheck): Promise<void> {
  const selection = await select(tcl, check.selector);
  const name = `${recorder.finalName} ${check.title}`;
  if (selection === 'N') return;
  if (check.text !== undefined)
    return recorder.check(check.passes(check.text), name, selection === 'F');
  recorder.log(`${recorder.name}: output file does not exist`);
  recorder.record('UNRESOLVED', name);
}

export function outputText(
  { result: { outputs } }: FinalContext,
  name: string,
): string | undefined {
  return Object.hasOwn(outputs, name) ? outputs[name] : undefined;
}

/** A pattern as the name of a result spells it. */
export function printablePattern(pattern: string): string {
  return pattern.replace(/[\t\n\r\\]/g, (character) => JSON.stringify(character).slice(1, -1));
}
