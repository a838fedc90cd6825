import { resolve } from 'node:path';
import { InputError } from '../../checks/errors.js';
import { type GitPlace, runGit } from '../../checks/patch/git/run.js';
import { decodeText } from '../../checks/text/decode.js';
import { readFileIfPresent } from '../../checks/toolchain/runtime-files.js';
import type { Proposal } from './event.js';
import { basicCredentials, type Runner } from './runner.js';

/** Most pull requests need only the first step, and all of GCC's history takes minutes. */
const deepenings = [
  '--deepen=32',
  '--deepen=256',
  '--deepen=2048',
  '--deepen=16384',
  '--unshallow',
];

/** Hands git the token for the forge's address alone, and in no argument or file. */
function fetchEnvironment(runner: Runner): NodeJS.ProcessEnv {
  const env: NodeJS.ProcessEnv = { ...process.env, LC_ALL: 'C', GIT_TERMINAL_PROMPT: '0' };
  const server = runner.variable('SERVER_URL');
  if (server === undefined || runner.token === '') return env;
  // The empty value drops the header that the checkout may have left: two would be refused.
  for (const value of ['', `Authorization: basic ${basicCredentials(runner.token)}`]) {
    const index = Number(env.GIT_CONFIG_COUNT ?? 0);
    env[`GIT_CONFIG_KEY_${index}`] = `http.${server.replace(/\/?$/, '/')}.extraHeader`;
    env[`GIT_CONFIG_VALUE_${index}`] = value;
    env.GIT_CONFIG_COUNT = String(index + 1);
  }
  return env;
}

async function git(place: GitPlace, words: readonly string[]): Promise<string> {
  const { ok, output, complaint } = await runGit(place, words);
  if (!ok) throw new InputError(`git ${words[0]}: ${complaint}`);
  return output.toString().trimEnd();
}

async function fetch(place: GitPlace, words: readonly string[]): Promise<void> {
  const bare = ['--quiet', '--no-tags', '--no-recurse-submodules', '--no-auto-gc'];
  await git(place, ['fetch', ...bare, 'origin', ...words]);
}

/** The commits whose parents the clone lacks. */
async function shallowBoundary(place: GitPlace): Promise<Set<string>> {
  const path = await git(place, ['rev-parse', '--git-path', 'shallow']);
  const bytes = readFileIfPresent(resolve(place.cwd, path)) ?? new Uint8Array();
  return new Set(decodeText(bytes).match(/\S+/g));
}

/** Commit times by id. */
async function commitTimes(
  place: GitPlace,
  words: readonly string[],
): Promise<Map<string, number>> {
  const listing = await git(place, ['rev-list', '--timestamp', ...words]);
  return new Map([...listing.matchAll(/(\d+) (\w+)/g)].map(([, time, id]) => [id, Number(time)]));
}

/**
 * A common ancestor is not enough: once the branch has merged its base, a commit may look like its
 * own only because the base's way to it is cut. So every cut must be older than all of them.
 */
async function isDeepEnough(place: GitPlace, { base, head }: Proposal): Promise<boolean> {
  const boundary = await shallowBoundary(place);
  const ownTimes = [...(await commitTimes(place, [`${base}..${head}`])).values()];
  const oldest = ownTimes.reduce((left, right) => Math.min(left, right), Infinity);
  const ends = boundary.size > 0 ? await commitTimes(place, ['--max-parents=0', base, head]) : [];
  return [...ends].every(([id, time]) => !boundary.has(id) || time < oldest);
}

/** Fetches both sides down to where they meet, and returns that merge base. */
export async function fetchHistory(
  runner: Runner,
  cwd: string,
  proposal: Proposal,
): Promise<string> {
  const place = { cwd, env: fetchEnvironment(runner) };
  const tips = [proposal.base, proposal.head];
  const found = await Promise.all(tips.map((id) => runGit(place, ['cat-file', '-e', id])));
  const missing = tips.filter((_, index) => !found[index].ok);
  if (missing.length > 0) {
    // A depth would make a whole clone shallow.
    const depth = (await shallowBoundary(place)).size > 0 ? ['--depth=1'] : [];
    await fetch(place, [...depth, ...missing]);
  }
  for (const deepening of deepenings) {
    if (await isDeepEnough(place, proposal)) break;
    await fetch(place, [deepening, ...tips]);
  }
  const { ok, output } = await runGit(place, ['merge-base', ...tips]);
  if (!ok) throw new InputError('the pull request has no history in common with its base');
  return output.toString().trim();
}
