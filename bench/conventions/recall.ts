// Accounts for each finding of check_GNU_style.py on GCC's history: gnit has it too, or it is false
// for a stated reason. Whatever is left is printed, and fails the run.
//
//   npx tsx bench/conventions/recall.ts GCC_REPOSITORY CONTRIB_FOLDER BRANCH... [--list]

import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { assignments } from '../../checks/conventions/engine.js';
import type { PatchedFile } from '../../checks/conventions/patched-file.js';
import { conventionRules } from '../../checks/conventions/rules/index.js';
import type { Patch } from '../../checks/patch/patch.js';
import { Repository } from '../../checks/patch/repository.js';
import { remember } from '../../checks/remember.js';
import { findingsIn, gcc, print, validCommits } from './corpus.js';
import { counterparts, type PeerFinding, whyFalse } from './peer-findings.js';

function runPeer(contrib: string, diff: string): PeerFinding[] {
  const cwd = mkdtempSync(join(tmpdir(), 'gnit-bench-'));
  try {
    writeFileSync(join(cwd, 'patch'), diff);
    const words = ['-B', join(contrib, 'check_GNU_style.py'), '-f', 'quickfix', 'patch'];
    const { status, stderr } = spawnSync('/usr/bin/python3', words, { cwd });
    const output = join(cwd, 'errors.err');
    if (status === 0) return [];
    if (!existsSync(output)) throw new Error(`check_GNU_style.py failed: ${String(stderr)}`);
    return [...readFileSync(output, 'utf8').matchAll(/^(.*?):(\d+):(-?\d+):(.*)$/gm)].map(
      ([, path, line, column, message]) => ({ path, line: +line, column: +column, message }),
    );
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

async function filesOf(patch: Patch): Promise<PatchedFile[]> {
  const files: PatchedFile[] = [];
  for await (const { file } of assignments(patch, gcc, conventionRules)) files.push(file);
  return files;
}

const found = 'gnit has it too';
const unexplained = 'MISSED';

async function* verdicts(patch: Patch, theirs: PeerFinding[]): AsyncGenerator<[string, string]> {
  const ours = new Set(
    (await findingsIn(patch)).map(({ file, line, rule }) => `${file}:${line} ${rule}`),
  );
  const files = await filesOf(patch);
  for (const finding of theirs) {
    const { path, line, message } = finding;
    const file = files.find(
      ({ path: other, passage, lineCount }) =>
        other === path && line < passage.firstLine + lineCount,
    );
    const local = { ...finding, line: line - (file?.passage.firstLine ?? 1) + 1 };
    const isFound = counterparts(message).some((rule) => ours.has(`${path}:${line} ${rule}`));
    yield [
      isFound ? found : (whyFalse(local, file) ?? unexplained),
      `${patch.id.slice(0, 12)} ${path}:${line}: ${message}: ${file?.line(local.line).text.trim() ?? ''}`,
    ];
  }
}

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { list: { type: 'boolean' } },
});
const [path, contrib, ...branches] = positionals;
const repository = await Repository.open(path);
const groups = new Map<string, string[]>();
for await (const patch of validCommits(repository, branches)) {
  const theirs = runPeer(resolve(contrib), await repository.git(['show', '--format=', patch.id]));
  if (theirs.length === 0) continue;
  for await (const [verdict, text] of verdicts(patch, theirs))
    remember(groups, verdict, () => []).push(text);
}
repository.close();
for (const [verdict, texts] of groups) {
  print(`${String(texts.length).padStart(5)}  ${verdict}`);
  if (values.list || verdict === unexplained) for (const text of texts) print(`         ${text}`);
}
process.exitCode = groups.has(unexplained) ? 1 : 0;
