// `npm start -- ARGS` runs gnit from a checkout; plain `npm start` reviews the bundled example.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ensureBuilt, root } from './install.js';

const example = join(root, 'fixtures', 'example');

function gnit(words, cwd, env = process.env) {
  const command = [join(root, 'dist', 'gnit.js'), ...words];
  return spawnSync(process.execPath, command, { cwd, env, stdio: 'inherit' }).status ?? 2;
}

/** The example's repository owes nothing to the user's own, or to their hooks and signing keys. */
function isolatedEnvironment(folder) {
  const kept = Object.entries(process.env).filter(([name]) => !name.startsWith('GIT_'));
  const isolation = { GIT_CONFIG_GLOBAL: join(folder, 'no-settings'), GIT_CONFIG_NOSYSTEM: '1' };
  return { ...Object.fromEntries(kept), ...isolation };
}

function reviewExample() {
  const cwd = mkdtempSync(join(tmpdir(), 'gnit-example-'));
  const env = isolatedEnvironment(cwd);
  const identity = ['-c', 'user.name=Ada Example', '-c', 'user.email=ada@example.com'];
  const git = (...words) => execFileSync('git', [...identity, ...words], { cwd, env });
  try {
    cpSync(join(example, 'project'), cwd, { recursive: true });
    git('init', '--quiet', '--initial-branch=main');
    git('add', '--all');
    git('commit', '--quiet', '--message=Start');
    cpSync(join(example, 'patches'), join(cwd, 'patches'), { recursive: true });
    // The example is there to be found at fault, so only a failure of gnit itself counts.
    return gnit(['review', 'patches'], cwd, env) === 2 ? 2 : 0;
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

ensureBuilt({ lean: true });
const words = process.argv.slice(2);
// npm runs scripts in the package's folder, and says in INIT_CWD where the user was.
process.exitCode = words.length > 0 ? gnit(words, process.env.INIT_CWD) : reviewExample();
