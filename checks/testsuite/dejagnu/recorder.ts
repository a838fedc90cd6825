import type { Executed } from '../../toolchain/job.js';
import type { Outcome, TestResult } from '../sums/result.js';

/** All that one test case reports. */
export interface CaseReport {
  readonly results: readonly TestResult[];
  /** The text of each `ERROR:` line. */
  readonly errors: readonly string[];
  readonly log: string;
  /** What kept gnit or the compiler from judging all of the case. */
  readonly limitation?: string;
  /** Set where a failure may be the fault of the set-up or of gnit, and not of the test. */
  readonly doubt?: 'missing-file' | 'crashed';
  /** Where the program ran in the simulator, and passed. */
  readonly executed?: Executed;
}

const loggedCharacters = 20_000;

/** Collects the lines of one case for the `.sum` and the `.log`. */
export class Recorder {
  private readonly results: TestResult[] = [];
  private readonly errors: string[] = [];
  private readonly lines: string[] = [];
  private limitation?: string;
  private doubt: CaseReport['doubt'];
  executed?: Executed;
  /** `dg-xfail-if`, which DejaGnu spends on the first check that is not expected to fail anyway. */
  nextShouldFail = false;
  /** Ends the name of every result. */
  suffix = '';

  /** `name` is the test's file and options. */
  constructor(readonly name: string) {}

  /** How the names of `dg-final` checks start: options bring one more blank. */
  get finalName(): string {
    return /\s\S/.test(this.name) ? `${this.name} ` : this.name;
  }

  log(text: string): void {
    const excess = text.length - loggedCharacters;
    if (text !== '') this.lines.push(text.slice(0, loggedCharacters).replace(/\n$/, ''));
    if (excess > 0) this.lines.push(`(${excess} more characters)`);
  }

  record(outcome: Outcome, name: string): void {
    this.results.push({ outcome, name: name + this.suffix });
    this.lines.push(`${outcome}: ${name}${this.suffix}`);
  }

  check(passed: boolean, name: string, shouldFail = false): void {
    if (shouldFail || this.nextShouldFail) this.record(passed ? 'XPASS' : 'XFAIL', name);
    else this.record(passed ? 'PASS' : 'FAIL', name);
    if (!shouldFail) this.nextShouldFail = false;
  }

  /** Something that real DejaGnu with a real GCC might judge, and that cannot be judged here. */
  decline(outcome: 'UNSUPPORTED' | 'UNRESOLVED', name: string, reason: string): void {
    this.limitation ??= reason;
    this.record(outcome, `${name}: ${reason}`);
  }

  /** A mistake in the test itself. */
  error(message: string): void {
    this.errors.push(`${this.name}: ${message}`);
    this.log(`ERROR: ${this.name}: ${message}`);
    this.record('UNRESOLVED', `${this.name}: ${message}`);
  }

  castDoubt(doubt: CaseReport['doubt'], reason: string): void {
    this.doubt = doubt;
    this.limitation ??= reason;
  }

  report(): CaseReport {
    const { results, errors, limitation, doubt, executed } = this;
    const log = this.lines.map((line) => `${line}\n`).join('');
    return { results, errors, limitation, doubt, executed, log };
  }
}
