import { type Action, actionNames } from '../../toolchain/job.js';
import { TclError } from '../tcl/errors.js';
import type { Interpreter } from '../tcl/interpreter.js';
import { formatList, parseList } from '../tcl/values.js';
import type { Selection } from './selectors.js';

/** A `dg-error` or one of its kin. */
export interface ExpectedMessage {
  readonly kind: 'errors' | 'warnings' | 'bogus messages';
  /** Empty where the message is tied to no line. */
  readonly line: string;
  /** For what follows the line number. */
  readonly pattern: string;
  readonly comment: string;
  readonly shouldFail: boolean;
}

/** Lines of the test that the compiler must print as they stand. */
export interface ExpectedBlock {
  readonly first: number;
  readonly last: number;
  readonly shouldFail: boolean;
}

const defaultSeconds = 300;

/** What a test's directives ask for. Each directive adds to it, in the order of the file. */
export class Plan {
  readonly messages: ExpectedMessage[] = [];
  readonly blocks: ExpectedBlock[] = [];
  readonly regexps: { readonly line: string; readonly pattern: string }[] = [];
  readonly prunes: string[] = [];
  readonly sources: string[] = [];
  readonly finals: string[] = [];
  readonly compilerEnvironment: Record<string, string> = {};
  readonly programEnvironment: Record<string, string> = {};
  /** The arguments of the last `dg-xfail-if` for this target. Its options are judged at the end. */
  xfailCondition?: readonly string[];
  output?: { readonly pattern: string; readonly shouldFail: boolean };
  problemReport?: string;
  seconds = defaultSeconds;
  timeFactor = 1;
  expectsExcessErrors = false;
  expectsCrash = false;
  expectsFailingExit = false;
  checksNotes = false;
  allowsBlankLines = false;
  hidesLineNumbers = false;

  // The rest lives in DejaGnu's own variables, where a project's procedures read and change it.

  constructor(private readonly tcl: Interpreter) {}

  get flags(): string {
    return this.tcl.get('::dg-extra-tool-flags');
  }

  set flags(flags: string) {
    this.tcl.set('::dg-extra-tool-flags', flags);
  }

  get action(): Action {
    return toAction(this.decision[0]);
  }

  get isChosen(): boolean {
    return this.decision[1] === 'S';
  }

  get isSkipped(): boolean {
    return this.decision[1] === 'N';
  }

  get runShouldFail(): boolean {
    return this.decision[2] === 'F';
  }

  decide(change: { action?: Action; selection?: Selection; expectation?: Selection }): void {
    const [action = '', selection = '', expectation = 'P'] = this.decision;
    const decision = [
      change.action ?? action,
      change.selection ?? selection,
      change.expectation ?? expectation,
    ];
    this.tcl.set('::dg-do-what', formatList(decision));
  }

  private get decision(): string[] {
    return parseList(this.tcl.lookUp('::dg-do-what') ?? '');
  }
}

export function toAction(word: string): Action {
  const action = actionNames.find((name) => name === word);
  if (!action) throw new TclError(`${word} is not a valid dg-do keyword`);
  return action;
}
