// Checks on real commits that an attached review changes nothing for git am or git send-email.
//   npx tsx bench/attach.ts REPOSITORY "REV-LIST ARGUMENTS" ["ATTACH ARGUMENTS"]
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { splitWords } from '../checks/toolchain/flags.js';
import { gnit } from './compare.js';

const [repository, revisions, attachArguments = ''] = process.argv.slice(2);
const scratch = mkdtempSync(join(tmpdir(), 'gnit-bench-'));
const clone = join(scratch, 'clone');
const identity = ['-c', 'user.name=Ada Example', '-c', 'user.email=ada@example.com'];

function git(...words: string[]): string {
  const options = { encoding: 'utf8', stdio: 'pipe' } as const;
  return execFileSync('git', [...identity, '-C', clone, ...words], options).trim();
}

/** The tree, author and message that `git am` makes of a mail. */
function applied(commit: string, mail: string): string {
  git('checkout', '--quiet', '--force', '--detach', `${commit}^`);
  git('am', '--keep-cr', mail);
  return git('log', '-1', '--format=%T %an %ae %ad%n%B');
}

/** Throws where `git am` or `git send-email` refuses the mail. */
function holds(commit: string): boolean {
  const folder = join(scratch, commit);
  const mail = git('format-patch', '-1', commit, '-o', folder);
  const expected = applied(commit, mail);
  spawnSync(gnit[0], [gnit[1], '-C', clone, 'attach', mail, ...splitWords(attachArguments)]);
  git(
    'send-email',
    '--dry-run',
    '--confirm=never',
    '--8bit-encoding=UTF-8',
    '--to=list@example.com',
    folder,
  );
  return (
    readFileSync(mail, 'latin1').includes('[ gnit review ]') && applied(commit, mail) === expected
  );
}

execFileSync('git', ['clone', '--quiet', repository, clone]);
const commits = git('rev-list', '--no-merges', ...splitWords(revisions)).split('\n');
const failures = commits.filter((commit) => !holds(commit));
process.stdout.write(`${commits.length - failures.length} of ${commits.length} are the same\n`);
for (const commit of failures) process.stdout.write(`differs, or has no review: ${commit}\n`);
process.exitCode = failures.length > 0 ? 1 : 0;
rmSync(scratch, { recursive: true });
