// Times `gnit check` beside check_GNU_style.py on a patch that adds 100,000 lines of GCC.
//
//   npm run build && npx tsx bench/conventions/speed.ts GCC_REPOSITORY REVISION CONTRIB_FOLDER

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Repository } from '../../checks/patch/repository.js';
import { decodeText, splitLines } from '../../checks/text/decode.js';
import { command, compare, gnit } from '../compare.js';
import { draw } from './corpus.js';

const patchLines = 100_000;

function newFileDiff(path: string, lines: readonly string[]): string {
  const header = `diff --git a/${path} b/${path}\nnew file mode 100644\n--- /dev/null\n+++ b/${path}`;
  return `${header}\n@@ -0,0 +1,${lines.length} @@\n${lines.map((line) => `+${line}\n`).join('')}`;
}

/** Adds files of the compiler proper, drawn at random. */
async function largePatch(location: string, revision: string): Promise<string> {
  const repository = await Repository.open(location);
  const tree = await repository.tree(revision);
  const names = (await tree.list('gcc')).filter((name) => /\.(?:cc|h)$/.test(name));
  let [patch, left] = ['', patchLines];
  for (const name of draw(names, names.length, 'speed')) {
    const lines = splitLines(decodeText((await tree.read(`gcc/${name}`)) ?? Buffer.from('')));
    if (lines.length > left || lines.length === 0) continue;
    patch += newFileDiff(`gcc/${name}`, lines);
    left -= lines.length;
    if (left === 0) break;
  }
  repository.close();
  return patch;
}

const [location, revision, contrib] = process.argv.slice(2);
const cwd = mkdtempSync(join(tmpdir(), 'gnit-bench-'));
try {
  writeFileSync(join(cwd, 'large.patch'), await largePatch(location, revision));
  const script = resolve(contrib, 'check_GNU_style.py');
  compare(
    `${patchLines} added lines`,
    command('gnit check', [...gnit, 'check', '--profile', 'gcc', 'large.patch'], { cwd }),
    command('check_GNU_style.py', ['/usr/bin/python3', '-B', script, 'large.patch'], { cwd }),
  );
} finally {
  rmSync(cwd, { recursive: true });
}
