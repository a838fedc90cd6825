import { randomUUID } from 'node:crypto';
import { appendFileSync } from 'node:fs';
import type { Severity } from '../../checks/finding.js';
import { printableLine } from '../terminal.js';

export interface Annotation {
  readonly severity: Severity;
  readonly message: string;
  /** More lines, below the message. */
  readonly details?: readonly string[];
  readonly title?: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

const commandNames = { error: 'error', warning: 'warning', note: 'notice' } as const;
/** Anything shorter is no real token, and hiding it would garble ordinary words. */
const shortestToken = 12;

/** The token as git sends it. */
export function basicCredentials(token: string): string {
  return Buffer.from(`x-access-token:${token}`).toString('base64');
}

/**
 * The job's runner: its variables, log, summary and outputs. The runner obeys commands in the log,
 * so all that the Action prints goes through here.
 */
export class Runner {
  readonly token: string;

  /** Takes the token out of `env`, so that no compiler or test command inherits it. */
  constructor(private readonly env: NodeJS.ProcessEnv) {
    this.token = this.input('token');
    delete env.INPUT_TOKEN;
  }

  /** An input of `action.yml`. */
  input(name: string): string {
    return this.env[`INPUT_${name.toUpperCase().replaceAll('-', '_')}`]?.trim() ?? '';
  }

  /** Such as `API_URL`, which has the forge's name in front. */
  variable(name: string): string | undefined {
    return this.env[`GITHUB_${name}`] || this.env[`FORGEJO_${name}`] || undefined;
  }

  /** The runner masks the token in the log, but not in a comment or an artifact. */
  redact(text: string): string {
    if (this.token.length < shortestToken) return text;
    return text.replaceAll(this.token, '***').replaceAll(basicCredentials(this.token), '***');
  }

  annotate({ severity, message, details = [], title, file, line, column }: Annotation): void {
    const escape = (text: string, special: RegExp): string =>
      printableLine(this.redact(text)).replace(special, encodeURIComponent);
    const properties = Object.entries({ title, file, line, col: column })
      .filter(([, value]) => value !== undefined)
      .map(([name, value]) => `${name}=${escape(String(value), /[%:,]/g)}`);
    const command = `${commandNames[severity]} ${properties.join()}`.trimEnd();
    const lines = [message, ...details].map((text) => escape(text, /%/g));
    process.stdout.write(`::${command}::${lines.join('%0A')}\n`);
  }

  /** Prints text in which the runner obeys nothing. */
  print(text: string): void {
    const resume = randomUUID();
    const body = this.redact(text).trimEnd();
    process.stdout.write(`::stop-commands::${resume}\n${body}\n::${resume}::\n`);
  }

  summarize(markdown: string): void {
    this.append('STEP_SUMMARY', markdown);
  }

  setOutputs(outputs: Readonly<Record<string, string | number>>): void {
    const lines = Object.entries(outputs).map(([name, value]) => `${name}=${value}`);
    this.append('OUTPUT', lines.map((line) => `${printableLine(line)}\n`).join(''));
  }

  private append(variable: string, text: string): void {
    const path = this.variable(variable);
    if (path !== undefined) appendFileSync(path, this.redact(text));
  }
}
