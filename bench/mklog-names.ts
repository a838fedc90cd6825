// Scores `gnit mklog` and GCC's mklog.py by the names that authors wrote in their own entries.
//
//   npx tsx bench/mklog-names.ts REPOSITORY CONTRIB REVISION [--cache FOLDER] [--limit N] [--list TOOL]
//
// CONTRIB is GCC's contrib folder. --list prints each name that a tool misses (-) or adds (+).
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { formatTemplate } from '../checks/changelog/generate/layout.js';
import { makeTemplate } from '../checks/changelog/generate/template.js';
import { verdictOn } from '../checks/changelog/verdict.js';
import { parsePatchFile } from '../checks/patch/patch-file.js';
import type { Patch } from '../checks/patch/patch.js';
import type { Project } from '../checks/project.js';
import { remember } from '../checks/remember.js';
import { acceptedCommits } from './accepted-commits.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { cache: { type: 'string' }, limit: { type: 'string' }, list: { type: 'string' } },
});
const [folder, contrib, revision] = positionals;
const cache = resolve(values.cache ?? mkdtempSync(join(tmpdir(), 'gnit-bench-')));
const attributes = join(cache, 'attributes');
mkdirSync(cache, { recursive: true });
writeFileSync(attributes, '*.md diff=md\n');

/** The spelling is not judged: `class a`, `a<T>`, `n::a`, `a (int)`, `"*a"` and `-a=` are one name. */
function normalized(name: string): string {
  const unquoted = /"(.+)"/.exec(name)?.[1] ?? name;
  const plain = unquoted.replace(/^(?:(?:enum|class|struct|union) )+|(?<!operator) ?\(.*/g, '');
  const last = plain.split('::').at(-1) ?? '';
  return last.replace(/^[-*@]+|=$|\s/g, '');
}

/** Each name with its file. */
async function namesIn(message: string, patch: Patch, project: Project): Promise<Set<string>> {
  const { entries } = await verdictOn({ ...patch, message }, project);
  const own = entries.filter(({ source }) => source === null);
  return new Set(
    own.flatMap(({ paths, items }) => {
      const names = items.flatMap((item) => item.names.map(({ text }) => normalized(text)));
      return paths.flatMap((path) => names.map((name) => `${path} ${name}`));
    }),
  );
}

/** As in a clone that GCC's scripts have set up: a machine description's hunks get headings too. */
function diffOf(id: string): Buffer {
  const settings = [
    '-c',
    `core.attributesFile=${attributes}`,
    '-c',
    'diff.md.xfuncname=^\\(define.*$',
  ];
  const show = ['show', '--format=', '-M', id, '--', ':!ChangeLog'];
  return execFileSync('git', ['-C', folder, ...settings, ...show], { maxBuffer: 2 ** 28 });
}

/** Undefined where the peer fails. Its tree has no ChangeLogs, so it writes whole paths. */
function peerTemplate(id: string, input: Buffer): string | undefined {
  const cached = join(cache, id);
  if (!existsSync(cached)) {
    const words = [join(contrib, 'mklog.py'), '-d', cache];
    const { status, stdout } = spawnSync('/usr/bin/python3', words, { input });
    writeFileSync(cached, status === 0 ? stdout : '');
  }
  return readFileSync(cached, 'utf8') || undefined;
}

async function ourTemplate(patch: Patch, project: Project): Promise<string> {
  return formatTemplate(await makeTemplate({ ...patch, message: undefined, subject: '' }, project));
}

async function withoutRepository(diff: Buffer): Promise<Patch> {
  const [{ patch }] = (await parsePatchFile(diff, '-')).drafts;
  return { ...patch, trees: () => Promise.resolve({ available: false, reason: 'none is given' }) };
}

interface Names {
  readonly written: ReadonlySet<string>;
  readonly generated: ReadonlySet<string>;
}

function fileOf(name: string): string {
  return name.slice(0, name.indexOf(' '));
}

function share(part: readonly string[], whole: readonly string[]): string {
  return `${((100 * part.length) / whole.length).toFixed(1)}% of ${whole.length}`;
}

/** Authors often describe a file without any name. There, every generated name counts as wrong. */
function score(commits: readonly Names[], files: RegExp): string {
  const all = (pick: (names: Names) => Iterable<string>): string[] =>
    commits.flatMap((names) => [...pick(names)]).filter((name) => files.test(fileOf(name)));
  const right = all(({ written, generated }) => [...generated].filter((name) => written.has(name)));
  const inNamedFiles = all(({ written, generated }) => {
    const named = new Set([...written].map(fileOf));
    return [...generated].filter((name) => named.has(fileOf(name)));
  });
  return [
    `recall ${share(
      right,
      all(({ written }) => written),
    )}`,
    `precision ${share(
      right,
      all(({ generated }) => generated),
    )}`,
    `in files with names ${share(right, inNamedFiles)}`,
  ].join(', ');
}

function list(
  sign: string,
  names: ReadonlySet<string>,
  others: ReadonlySet<string>,
  id: string,
): void {
  for (const name of names) {
    if (!others.has(name)) process.stdout.write(`${sign} ${id.slice(0, 9)} ${name}\n`);
  }
}

const results = new Map<string, Names[]>();
for await (const { patch, project } of acceptedCommits(folder, revision, values.limit)) {
  const diff = diffOf(patch.id);
  const peer = peerTemplate(patch.id, diff);
  if (peer === undefined) continue;
  const written = await namesIn(patch.message ?? '', patch, project);
  const templates = {
    'mklog.py': peer,
    'gnit, from hunks': await ourTemplate(await withoutRepository(diff), project),
    gnit: await ourTemplate(patch, project),
  };
  for (const [tool, template] of Object.entries(templates)) {
    const generated = await namesIn(`Subject\n\n${template}`, patch, project);
    remember(results, tool, () => []).push({ written, generated });
    if (tool !== values.list) continue;
    list('-', written, generated, patch.id);
    list('+', generated, written, patch.id);
  }
}
for (const [tool, commits] of results) {
  process.stdout.write(`${tool}, ${commits.length} commits\n`);
  process.stdout.write(`  all files: ${score(commits, /^/)}\n`);
  process.stdout.write(`  C and C++: ${score(commits, /\.(?:c|cc|h)$/)}\n`);
}
if (!values.cache) rmSync(cache, { recursive: true });
