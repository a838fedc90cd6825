import { posix } from 'node:path';
import type { Tree } from '../../patch/tree.js';
import { directiveNames } from '../directive-names.js';
import { listFolder, readText } from '../files.js';
import { TclError, Undecidable } from '../tcl/errors.js';
import { type Commands, type Interpreter, taking } from '../tcl/interpreter.js';
import { parseScript } from '../tcl/syntax.js';
import { createInterpreter } from '../tcl/tcl.js';
import { defineBuiltInKeywords, targetCommands } from './target-commands.js';
import type { Target } from './target.js';

/** Where GCC 14's library reads a test otherwise than GCC 12's. Each tree is read by its own. */
export interface Dialect {
  /** `scan-assembler-times` counts a match once more for each group in the pattern. */
  readonly countsGroups: boolean;
  /** The name of a multiline check quotes its pattern, and it runs after `dg-error` and its kin. */
  readonly quotesMultiline: boolean;
}

/** What all tests of one tool below one `testsuite` folder share. */
export interface Harness {
  readonly tree: Tree;
  readonly target: Target;
  /** DejaGnu's `srcdir`, as a path in the tree. Names of tests start here. */
  readonly root: string;
  readonly tool: string;
  readonly dialect: Dialect;
  /** Knows the effective targets. Each driver and each test works in a fork of it. */
  readonly tcl: Interpreter;
}

export function isScriptFailure(error: unknown): error is TclError | Undecidable {
  return error instanceof TclError || error instanceof Undecidable;
}

/** Tells a directive that gnit lacks from a slip of the pen. A tree may be newer than our list. */
export async function isDirective({ tree, root }: Harness, name: string): Promise<boolean> {
  if (directiveNames.has(name)) return true;
  const files = await listFolder(tree, posix.join(root, 'lib'));
  const scripts = files.filter((file) => file.endsWith('.exp')).map((file) => readText(tree, file));
  return (await Promise.all(scripts)).some((script) => script?.includes(`proc ${name} `));
}

/** Book-keeping that gnit does by itself, or has no need of. */
const ignoredCommands: Commands = Object.fromEntries(
  [
    'verbose',
    'send_log',
    'load_gcc_lib',
    'dg-init',
    'dg-finish',
    'gcc_init',
    'gcc_finish',
    'clearcap-init',
    'clearcap-finish',
    'gcc_parallel_test_enable',
  ].map((name) => [name, () => undefined]),
);

/** The libraries that gnit stands in for. */
const replacedLibraries =
  /^(?:(?:gcc|target-supports|timeout|(?:hw)?asan|ubsan|atomic)-dg|gcc(?:-defs)?|g\+\+|dg|target-.*|scan.*|torture-options|c-torture|clearcap|prune|timeout)\.exp$/;

/** Any other library comes from the tree, unless it is another tool's, whose tests mean other things. */
async function loadLib(name: string, source: string, tcl: Interpreter): Promise<void> {
  if (replacedLibraries.test(name)) return;
  if (name.endsWith('-dg.exp') && name !== 'g++-dg.exp') {
    throw new Undecidable(`gnit does not implement ${name}`);
  }
  if (tcl.lookUp(`::loaded_libs(${name})`) !== undefined) return;
  tcl.set(`::loaded_libs(${name})`, '');
  await tcl.atLevel('#0', () => loadLibrary(tcl, source).then(() => ''));
}

/** Keeps every definition that can be had. A test that needs one of the others says so. */
async function loadLibrary(tcl: Interpreter, source: string): Promise<void> {
  const skip = (error: unknown): void => {
    if (!isScriptFailure(error)) throw error;
  };
  try {
    for (const command of parseScript(source)) await tcl.evaluateBody([command]).catch(skip);
  } catch (error) {
    skip(error);
  }
}

export async function openHarness(
  tree: Tree,
  target: Target,
  root: string,
  tool: string,
): Promise<Harness> {
  const library = async (name: string): Promise<string> =>
    (await readText(tree, posix.join(root, 'lib', name))) ?? '';
  const tcl = createInterpreter().fork({
    ...ignoredCommands,
    load_lib: taking(1, 1, async ([name], caller) => loadLib(name, await library(name), caller)),
    ...targetCommands(target),
  });
  const variables = {
    tool,
    srcdir: root,
    target_triplet: target.triplet,
    target_cpu: target.triplet.split('-')[0],
    tracelevel: '0',
    runtests: '',
    gpp_std_list: '',
    et_index: '0',
    tool_flags: '',
    TEST_ALWAYS_FLAGS: '',
    EFFECTIVE_TARGETS: '',
    dg_runtest_extra_prunes: '',
    'dg-extra-tool-flags': '',
    'dg-do-what-default': 'compile',
  };
  for (const [name, value] of Object.entries(variables)) tcl.set(name, value);
  defineBuiltInKeywords(tcl, target);
  await loadLibrary(tcl, await library('target-supports.exp'));
  const dialect = {
    countsGroups: (await library('scanasm.exp')).includes('regexp -inline -all'),
    quotesMultiline: (await library('multiline.exp')).includes('was found'),
  };
  return { tree, target, root, tool, dialect, tcl };
}
