import { createHash } from 'node:crypto';

interface History {
  steps: number;
  digest?: string;
}

/** `-ftrace-passes`: which steps changed each function, and a digest of what each made of it. */
export class PassTrace {
  private readonly histories = new Map<string, History>();
  private readonly lines: string[] = [];

  record(owner: string, step: string, text: string): void {
    const history = this.histories.get(owner) ?? { steps: 0 };
    const digest = createHash('sha1').update(text).digest('hex').slice(0, 12);
    if (digest !== history.digest)
      this.lines.push(`# pass ${history.steps} ${step} ${digest} ${owner}\n`);
    this.histories.set(owner, { steps: history.steps + 1, digest });
  }

  /** As comments, which GNU as takes in the first column on every machine. */
  toString(): string {
    return this.lines.join('');
  }
}
