// Bundles gnit into dist/. Each command and worker is an entry of its own, so that starting one
// loads a few files instead of hundreds, and none that belong to another.
import { readdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ensureInstalled, root } from './install.js';

ensureInstalled();
const { build } = await import('esbuild');

function entries(folder, pattern, destination) {
  return readdirSync(join(root, folder), { recursive: true })
    .filter((path) => pattern.test(path))
    .map((path) => ({ in: join(folder, path), out: `${destination}/${basename(path, '.ts')}` }));
}

rmSync(join(root, 'dist'), { recursive: true, force: true });
await build({
  absWorkingDir: root,
  entryPoints: [
    { in: 'cli/main.ts', out: 'gnit' },
    ...entries('cli/commands', /^[a-z-]+\.ts$/, 'commands'),
    ...entries('checks', /-worker\.ts$/, 'workers'),
  ],
  outdir: 'dist',
  chunkNames: 'shared/[name]-[hash]',
  bundle: true,
  splitting: true,
  packages: 'external',
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  logLevel: 'warning',
});
