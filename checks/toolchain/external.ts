import { isAbsolute } from 'node:path';
import type { Tree } from '../patch/tree.js';
import { compilerEnvironment, type CompilerFacts, probeCompiler } from './external-probe.js';
import { joinWords } from './flags.js';
import { isInsideTree, isUnderRoots } from './paths.js';
import { type ProcessResult, runProcess } from './process.js';
import { refuseFlags } from './safe-flags.js';
import { Scratch } from './scratch.js';
import { failed, withSources } from './sources.js';
import type { Compilation, Toolchain, ToolchainOptions, Unit } from './toolchain.js';
import { compileSeconds } from './toolchain.js';

// One line a message, with no source quoted: `#line` can make a compiler quote any file.
const plainOutput = {
  gcc: ['-fno-diagnostics-show-caret', '-fdiagnostics-color=never', '-fno-verbose-asm'],
  clang: ['-fno-caret-diagnostics', '-fno-color-diagnostics', '-fno-verbose-asm'],
} as const;

/** A gcc or clang on this machine, cross compilers included. */
export class ExternalToolchain implements Toolchain {
  readonly name: string;
  private readonly scratch = new Scratch();

  private constructor(
    readonly command: readonly string[],
    private readonly facts: CompilerFacts,
    private readonly options: ToolchainOptions,
  ) {
    this.name = joinWords(command);
  }

  /** Throws `InputError` unless the command runs and is a gcc or clang. */
  static async open(command: readonly string[], options: ToolchainOptions): Promise<Toolchain> {
    return new ExternalToolchain(command, await probeCompiler(command), options);
  }

  target(): Promise<string> {
    return Promise.resolve(this.facts.target);
  }

  async compile(tree: Tree, unit: Unit): Promise<Compilation> {
    const refusal = refuseFlags(unit.flags, this.options.includeRoots);
    if (refusal) return failed('unsupported', refusal);
    return this.options.limit(() =>
      withSources(this.options.includes, tree, unit, async (sources) => {
        const result = await runProcess(this.commandLine(unit), {
          cwd: this.scratch.stage(tree, sources),
          env: compilerEnvironment(),
          seconds: compileSeconds,
        });
        return this.interpret(result);
      }),
    );
  }

  close(): Promise<void> {
    this.scratch.remove();
    return Promise.resolve();
  }

  private commandLine({ file, flags }: Unit): string[] {
    const input = /^[-@]/.test(file) ? `./${file}` : file;
    const stage = flags.includes('-E') ? [] : ['-S'];
    const plain = plainOutput[this.facts.family];
    return [...this.command, ...flags, ...plain, '-H', ...stage, '-o', '-', input];
  }

  private interpret({ status, stdout, stderr, stopped }: ProcessResult): Compilation {
    const { headers, diagnostics } = separateHeaderList(stderr);
    const roots = [...this.facts.systemFolders, ...this.options.includeRoots];
    const outside = headers.find((path) =>
      isAbsolute(path) ? !isUnderRoots(roots, path) : !isInsideTree(path),
    );
    // Output and messages may quote that file, so both are withheld.
    if (outside) {
      return failed('missing-file', `${outside} is outside the tree and the include roots`);
    }
    if (stopped) return failed('crashed', `${this.name} ${stopped}`, diagnostics);
    return status === 0 ? { output: stdout, diagnostics } : explainFailure(diagnostics, status);
  }
}

/** `-H` lists each header that was opened, mixed in with the messages. */
function separateHeaderList(stderr: string): { headers: string[]; diagnostics: string } {
  const headerLine = /^\.+[!x]? (.*)\n/gm;
  const guardAdvice = /^Multiple include guards may be useful for:\n(?:(?!.*: ).*\n)*/m;
  return {
    headers: Array.from(stderr.matchAll(headerLine), ([, path]) => path),
    diagnostics: stderr.replace(headerLine, '').replace(guardAdvice, ''),
  };
}

function explainFailure(diagnostics: string, status: number | null): Compilation {
  const firstError = /^.*(?:\b[Ee]rror|sorry, unimplemented): .*/m.exec(diagnostics)?.[0];
  const reason = firstError ?? `the compiler exited with status ${status}`;
  if (!firstError || /internal compiler error/.test(diagnostics)) {
    return failed('crashed', reason, diagnostics);
  }
  const missing = /^.*fatal error: .*(?:No such file or directory|file not found)$/m;
  const missingFile = missing.exec(diagnostics)?.[0];
  if (missingFile && /:\d+:/.test(missingFile)) {
    return failed('missing-file', missingFile, diagnostics);
  }
  // An error without a place is about the flags or the installation, not about the source.
  const inSource = /:\d+(?::\d+)?: (?:fatal )?error: /.test(reason);
  return failed(inSource ? 'rejected' : 'unsupported', reason, diagnostics);
}
