import { setTimeout as sleep } from 'node:timers/promises';
import { Octokit, RequestError } from 'octokit';
import { InputError } from '../../checks/errors.js';
import { manifest } from '../../checks/installation.js';
import type { Runner } from './runner.js';

/** A pull request, and the way to it. */
export interface Forge {
  readonly octokit: Octokit;
  readonly repository: { readonly owner: string; readonly repo: string };
  readonly number: number;
  /** Forgejo has GitHub's API for comments, and another for reviews. */
  readonly isForgejo: boolean;
}

/** A comment, or a review's comment on some lines. */
export interface Post {
  readonly body?: string;
  readonly user: { readonly id: number | bigint; readonly login: string } | null;
}

/** The hourly quota may take an hour to return, and a runner is paid by the minute. */
const longestWaitSeconds = 120;
const requestSeconds = 60;
const attempts = 3;
/** The id of the user behind the workflow token, on Forgejo and Gitea. */
const forgejoActionsUser = -2;

export function statusOf(error: unknown): number | undefined {
  return error instanceof RequestError ? error.status : undefined;
}

function isWorthWaiting(
  seconds: number,
  _request: unknown,
  _client: unknown,
  retries: number,
): boolean {
  return seconds <= longestWaitSeconds && retries < attempts - 1;
}

/** No address is built in: the token goes only where the runner says that the forge is. */
export function openForge(runner: Runner, number: number): Forge {
  const baseUrl = runner.variable('API_URL')?.replace(/\/$/, '');
  const [, owner, repo] = /^([^/]+)\/([^/]+)$/.exec(runner.variable('REPOSITORY') ?? '') ?? [];
  if (!baseUrl || !repo) throw new InputError('GITHUB_API_URL and GITHUB_REPOSITORY must be set');
  if (runner.token === '') throw new InputError('the input token is empty');
  const silent = (): void => undefined;
  const log = { debug: silent, info: silent, warn: silent, error: silent };
  const timedFetch: typeof fetch = (url, options) =>
    fetch(url, { ...options, signal: AbortSignal.timeout(requestSeconds * 1000) });
  const octokit = new Octokit({
    baseUrl,
    auth: runner.token,
    userAgent: `gnit/${manifest().version}`,
    log,
    request: { fetch: timedFetch, log },
    throttle: { onRateLimit: isWorthWaiting, onSecondaryRateLimit: isWorthWaiting },
    // Its own pauses would not obey the `retry-after` of a 429.
    retry: { retries: attempts - 1, doNotRetry: [400, 401, 403, 404, 410, 422, 429, 451] },
  });
  return { octokit, repository: { owner, repo }, number, isForgejo: baseUrl.endsWith('/api/v1') };
}

/** For a request that creates something: after a server error it may well have done so. */
export const unrepeated = { request: { retries: 0 } };

/** How long to wait before trying what octokit does not try again by itself. */
function pauseAfter(error: unknown, attempt: number): number {
  if (!(error instanceof RequestError)) return Infinity;
  const asked = Number(error.response?.headers['retry-after']);
  if (error.status >= 500 && error.request.method === 'POST') return asked || attempt ** 2;
  return error.status === 429 && asked ? asked : Infinity;
}

/** Repeats work that first looks at what is there, so that nothing is posted twice. */
export async function persist<Result>(work: () => Promise<Result>): Promise<Result> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await work();
    } catch (error) {
      const seconds = pauseAfter(error, attempt);
      if (attempt === attempts || seconds > longestWaitSeconds) throw error;
      await sleep(seconds * 1000);
    }
  }
}

async function ownLogin({ octokit }: Forge): Promise<string> {
  try {
    return (await octokit.rest.users.getAuthenticated()).data.login;
  } catch (error) {
    // Only a person's token may ask.
    if (statusOf(error) !== 401 && statusOf(error) !== 403) throw error;
    return 'github-actions[bot]';
  }
}

/** Tells what this token wrote. Anybody can copy a marker, so that proves nothing. */
export async function ownPostTest(forge: Forge, author?: string): Promise<(post: Post) => boolean> {
  const login = (author ?? (await persist(() => ownLogin(forge)))).toLowerCase();
  return ({ user }) => user?.login.toLowerCase() === login || user?.id === forgejoActionsUser;
}
