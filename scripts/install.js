// Plain JavaScript with no imports from packages: this runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = dirname(dirname(fileURLToPath(import.meta.url)));

function readJson(...path) {
  const file = join(root, ...path);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
}

function lockedVersion(name) {
  return readJson('package-lock.json').packages[`node_modules/${name}`]?.version;
}

function isInstalled(name) {
  return readJson('node_modules', name, 'package.json')?.version === lockedVersion(name);
}

/**
 * Installs the locked packages unless they are there. Standard output stays free for reports.
 * `lean` leaves out the tools that only tests and checks need, which are most of the bytes.
 */
export function ensureInstalled({ lean = false } = {}) {
  const { dependencies, devDependencies, engines } = readJson('package.json');
  // The built program requires ES modules, which is what sets the floor.
  if (!process.features.require_module) {
    process.stderr.write(`gnit needs Node.js ${engines.node}, and this is ${process.version}\n`);
    process.exit(2);
  }
  const tools = lean ? ['esbuild'] : Object.keys(devDependencies);
  if ([...Object.keys(dependencies), ...tools].every(isInstalled)) return;
  process.stderr.write('Installing packages...\n');
  const command = lean
    ? `install --omit=dev --no-save --save-prod esbuild@${lockedVersion('esbuild')}`
    : 'ci --include=dev';
  // No package needs its scripts, and our own `prepare` would build before the caller does.
  // `npm install --global` hands its flag down to the scripts that it runs.
  const flags = '--ignore-scripts --no-global --no-audit --no-fund --loglevel=error';
  const { status } = spawnSync(`npm ${command} ${flags}`, {
    cwd: root,
    shell: true,
    stdio: ['ignore', process.stderr, process.stderr],
  });
  if (status !== 0) process.exit(2);
}

function changeTime(...path) {
  return statSync(join(root, ...path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

/** Builds unless dist/ is newer than every source, so that one run does not disturb another. */
export function ensureBuilt({ lean = false } = {}) {
  ensureInstalled({ lean });
  const built = changeTime('dist', 'gnit.js');
  const isStale = (folder) =>
    readdirSync(join(root, folder), { recursive: true }).some(
      (path) => changeTime(folder, path) > built,
    );
  const hasNewPackages = changeTime('package-lock.json') > built;
  if (!hasNewPackages && !['cli', 'checks', 'codegen-core', 'scripts'].some(isStale)) return;
  const { status } = spawnSync(process.execPath, [join(root, 'scripts', 'build.js'), '--lean'], {
    stdio: ['ignore', process.stderr, process.stderr],
  });
  if (status !== 0) process.exit(2);
}
