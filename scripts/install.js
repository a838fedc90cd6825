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

function isInstalled() {
  const { dependencies, devDependencies } = readJson('package.json');
  const locked = readJson('package-lock.json').packages;
  return Object.keys({ ...dependencies, ...devDependencies }).every((name) => {
    const installed = readJson('node_modules', name, 'package.json');
    return installed?.version === locked[`node_modules/${name}`]?.version;
  });
}

/** Installs the locked packages unless they are there. Standard output stays free for reports. */
export function ensureInstalled() {
  if (isInstalled()) return;
  process.stderr.write('Installing packages...\n');
  const { status } = spawnSync('npm ci --include=dev --no-audit --no-fund --loglevel=error', {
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
export function ensureBuilt() {
  ensureInstalled();
  const built = changeTime('dist', 'gnit.js');
  const isStale = (folder) =>
    readdirSync(join(root, folder), { recursive: true }).some(
      (path) => changeTime(folder, path) > built,
    );
  if (!['cli', 'checks', 'codegen-core', 'scripts'].some(isStale)) return;
  const { status } = spawnSync(process.execPath, [join(root, 'scripts', 'build.js')], {
    stdio: ['ignore', process.stderr, process.stderr],
  });
  if (status !== 0) process.exit(2);
}
