import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { errorCode, InputError } from '../../errors.js';

/** Where git runs, and what it sees. */
export interface GitPlace {
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
}

export interface GitOutcome {
  readonly ok: boolean;
  readonly output: Buffer;
  /** The line in which git says why it failed. */
  readonly complaint: string;
}

/** Git was stopped, since it wrote more than its caller takes. */
export class OutputTooLarge extends InputError {}

/** The few settings that reach plumbing commands, pinned to git's defaults. */
const pinnedSettings = [
  'core.attributesFile=',
  'core.bigFileThreshold=512m',
  'core.fsmonitor=false',
  'diff.suppressBlankEmpty=false',
].flatMap((setting) => ['-c', setting]);

/** For reads that no setting of the user's sways, and that neither write nor fetch. */
export function readOnlyEnvironment(base: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const swaying = /^GIT_(DIFF_OPTS|EXTERNAL_DIFF|FLUSH|\w+_PATHSPECS)$/;
  return {
    ...Object.fromEntries(Object.entries(base).filter(([name]) => !swaying.test(name))),
    LC_ALL: 'C',
    GIT_ATTR_NOSYSTEM: '1',
    GIT_OPTIONAL_LOCKS: '0',
    GIT_NO_LAZY_FETCH: '1',
    // Older versions of git know only this way to keep a partial clone from fetching.
    GIT_ALLOW_PROTOCOL: 'none',
  };
}

export function startGit(
  place: GitPlace,
  words: readonly string[],
): ChildProcessWithoutNullStreams {
  const child = spawn('git', [...pinnedSettings, ...words], place);
  // Git may exit without reading its input; its status tells why.
  child.stdin.on('error', () => undefined);
  return child;
}

export function complaintIn(stderr: string): string {
  const lines = stderr.trim().split('\n');
  const line = lines.find((text) => /^(fatal|error): /.test(text)) ?? lines[0];
  return line.replace(/^(fatal|error): /, '');
}

export function runGit(
  place: GitPlace,
  words: readonly string[],
  maximumBytes: number = Infinity,
): Promise<GitOutcome> {
  const child = startGit(place, words);
  const chunks: Buffer[] = [];
  let stderr = '';
  let size = 0;
  child.stdout.on('data', (chunk: Buffer) => {
    size += chunk.length;
    if (size > maximumBytes) child.kill();
    else chunks.push(chunk);
  });
  child.stderr.setEncoding('utf8').on('data', (text: string) => (stderr += text));
  child.stdin.end();
  return new Promise((resolve, reject) => {
    child.on('error', (error) => {
      const missing = errorCode(error) === 'ENOENT';
      reject(missing ? new InputError('cannot run git: it is not on the PATH') : error);
    });
    child.on('close', (status) => {
      if (size > maximumBytes) return reject(new OutputTooLarge(`git ${words[0]} wrote too much`));
      resolve({ ok: status === 0, output: Buffer.concat(chunks), complaint: complaintIn(stderr) });
    });
  });
}
