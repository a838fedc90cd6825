import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import type { Socket } from 'node:net';
import { InputError } from '../../errors.js';
import { complaintIn, type GitPlace, OutputTooLarge, startGit } from './run.js';

/**
 * The length of the answer at the start of `received`, which may be more than has arrived, or
 * undefined while it is not known. The first `seen` bytes were offered before.
 */
export type Framing = (received: Buffer, seen: number) => number | undefined;

interface Request {
  readonly text: string;
  readonly resolve: (answer: Buffer) => void;
  readonly reject: (error: Error) => void;
}

/** Git exited over one request. */
export class RequestFailure extends InputError {}

const initialCapacity = 1 << 17;

/**
 * A long-lived git process that answers requests in order. Requests overlap freely. One that kills
 * git fails alone: a new process takes the others. An idle process does not keep Node.js alive.
 */
export class Batch {
  private child?: ChildProcessWithoutNullStreams;
  private requests: Request[] = [];
  private answered = 0;
  private sent = 0;
  private received: Buffer = Buffer.alloc(0);
  private filled = 0;

  constructor(
    private readonly place: GitPlace,
    private readonly words: readonly string[],
    private readonly framing: Framing,
    private readonly maximumBytes: number = Infinity,
  ) {}

  ask(text: string): Promise<Buffer> {
    return new Promise((resolve, reject) => {
      if (this.sent === this.requests.length) process.nextTick(() => this.send());
      this.requests.push({ text, resolve, reject });
    });
  }

  /** Lets the process go once it has answered. A later request starts another. */
  close(): void {
    this.child?.stdin.end();
  }

  private send(): void {
    if (this.sent === this.requests.length) return;
    const child = (this.child ??= this.start());
    const texts = this.requests.slice(this.sent).map(({ text }) => text);
    this.sent = this.requests.length;
    this.keepAlive(true);
    if (child.stdin.writable) child.stdin.write(texts.join(''));
  }

  private start(): ChildProcessWithoutNullStreams {
    const child = startGit(this.place, this.words);
    let stderr = '';
    child.stderr.setEncoding('utf8').on('data', (text: string) => (stderr += text));
    child.stdout.on('data', (chunk: Buffer) => this.receive(chunk));
    child.on('error', (error) => (stderr = error.message));
    child.on('close', (status) => {
      const dismissed = status === 0 && child.stdin.writableEnded;
      const culprit = dismissed ? undefined : this.requests.at(this.answered);
      const Failure = this.filled > this.maximumBytes ? OutputTooLarge : RequestFailure;
      culprit?.reject(new Failure(`git ${this.words[0]}: ${complaintIn(stderr)}`));
      this.requests = this.requests.slice(this.answered + (culprit ? 1 : 0));
      this.answered = this.sent = this.filled = 0;
      this.child = undefined;
      this.send();
    });
    return child;
  }

  private receive(chunk: Buffer): void {
    if (this.filled > this.maximumBytes) return void this.child?.kill();
    let seen = this.filled;
    this.append(chunk);
    let start = 0;
    while (start < this.filled) {
      const length = this.framing(this.received.subarray(start, this.filled), seen);
      if (length === undefined || start + length > this.filled) break;
      const answer = Buffer.from(this.received.subarray(start, start + length));
      this.requests[this.answered++].resolve(answer);
      start += length;
      seen = 0;
    }
    if (start === 0) return;
    this.filled = this.received.copy(this.received, 0, start, this.filled);
    this.forgetAnswered();
  }

  private append(chunk: Buffer): void {
    const needed = this.filled + chunk.length;
    if (needed > this.received.length) {
      const larger = Buffer.allocUnsafe(Math.max(initialCapacity, 2 * needed));
      this.received.copy(larger, 0, 0, this.filled);
      this.received = larger;
    }
    this.filled += chunk.copy(this.received, this.filled);
  }

  /** A settled request holds on to its answer, so it must not stay in the queue for long. */
  private forgetAnswered(): void {
    if (this.answered < Math.min(64, this.requests.length / 2)) return;
    this.requests = this.requests.slice(this.answered);
    this.sent -= this.answered;
    this.answered = 0;
    if (this.requests.length === 0) this.keepAlive(false);
  }

  private keepAlive(busy: boolean): void {
    if (!this.child) return;
    const { stdin, stdout, stderr } = this.child;
    for (const handle of [this.child, stdin as Socket, stdout as Socket, stderr as Socket]) {
      if (busy) handle.ref();
      else handle.unref();
    }
  }
}
