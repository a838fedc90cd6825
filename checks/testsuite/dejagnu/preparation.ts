import { posix } from 'node:path';
import type { Job } from '../../toolchain/job.js';
import { findDirectives } from '../directives.js';
import { readText } from '../files.js';
import { TclError, Undecidable } from '../tcl/errors.js';
import type { Interpreter } from '../tcl/interpreter.js';
import { parseList } from '../tcl/values.js';
import { buildDirectives } from './build-directives.js';
import { isDirective } from './harness.js';
import { messageDirectives } from './message-directives.js';
import { Plan } from './plan.js';
import type { TestCase } from './test-case.js';

interface ReadTest {
  readonly source: string;
  readonly plan: Plan;
  /** As the directives left it. */
  readonly tcl: Interpreter;
}

/** No `dg-timeout` holds a run up for longer. */
const maximumSeconds = 60 * 60;

/** Obeys a test's directives. Throws `TclError` for a mistake in them, or `Undecidable`. */
export async function readPlan(test: TestCase): Promise<ReadTest> {
  const source = await readText(test.harness.tree, test.file);
  if (source === undefined) throw new Undecidable('the file cannot be read');
  if (test.obstacle !== undefined) throw new Undecidable(test.obstacle);
  const tcl = test.tcl.fork({});
  const plan = new Plan(tcl);
  const commands = { ...buildDirectives(plan, test.harness.target), ...messageDirectives(plan) };
  for (const [name, command] of Object.entries(commands)) tcl.define(name, command);
  tcl.set('tool_flags', test.toolFlags);
  plan.flags = test.defaultFlags;
  plan.decide({ action: test.defaultAction });
  for (const { name, line, argumentText } of findDirectives(source)) {
    try {
      if (!tcl.find(name) && !(await isDirective(test.harness, name))) {
        throw new TclError('unknown dg option');
      }
      await tcl.evaluateBody(`${name} ${line} ${argumentText}`);
    } catch (error) {
      if (error instanceof TclError)
        throw new TclError(`${error.message} for ${name}, line ${line}`);
      if (!(error instanceof Undecidable && plan.isSkipped)) throw error;
    }
  }
  return { source, plan, tcl };
}

export async function jobFor(test: TestCase, plan: Plan): Promise<Job> {
  const { action, compilerEnvironment } = plan;
  const programEnvironment = { ...test.environment, ...plan.programEnvironment };
  const flags = [
    ...test.harness.target.flags,
    ...test.commonFlags,
    ...parseList(`${test.toolFlags} ${plan.flags}`),
  ];
  // Under link-time optimization there is code to scan only where it is asked for.
  if (flags.includes('-flto') && plan.finals.some((line) => /scan-(assembler|rtl)/.test(line))) {
    flags.push('-ffat-lto-objects');
  }
  const links = action === 'link' || action === 'run';
  const others = links
    ? plan.sources.map((path) => posix.join(posix.dirname(test.file), path))
    : [];
  const files = [test.file, ...others];
  const libraries = links
    ? await test.findLibraries?.(files.map((file) => ({ file, flags })))
    : undefined;
  const seconds = Math.min(Math.max(plan.seconds * plan.timeFactor, 1), maximumSeconds);
  return { action, files, flags, libraries, seconds, compilerEnvironment, programEnvironment };
}
