import { cpSync, existsSync, mkdirSync, readFileSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { root } from './install.js';

/**
 * In `npm install --global git+...`, npm's inner install inherits `--global`. It replaces our
 * folder, dependencies and all, with a link to a temporary clone, which leaves a dead command and
 * no error. This puts the folder back, in the last `prepare` before npm unpacks gnit into it.
 */
export function repairGlobalInstall() {
  const { npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: isInnerInstall } = process.env;
  if (!prefix || isInnerInstall || !basename(root).startsWith('git-clone')) return;
  const folder = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'gnit');
  if (!existsSync(folder) || realpathSync(folder) !== realpathSync(root)) return;
  unlinkSync(folder);
  mkdirSync(folder);
  const { packages } = JSON.parse(readFileSync(join(root, 'package-lock.json'), 'utf8'));
  for (const [path, { dev }] of Object.entries(packages)) {
    if (path === '' || dev || !existsSync(join(root, path))) continue;
    cpSync(join(root, path), join(folder, path), { recursive: true, verbatimSymlinks: true });
  }
}
