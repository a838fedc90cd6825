// Installs gnit outside the checkout in each way that users do, and has each copy review a commit
// of an unrelated repository. It needs npm's registry or cache.
import { match, ok } from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync } from 'node:fs';
import { rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from './install.js';

const scratch = mkdtempSync(join(tmpdir(), 'gnit-installs-'));
const project = join(scratch, 'project');
const source = join(scratch, 'source');
const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const quickly = ['--prefer-offline', '--no-audit', '--no-fund', '--loglevel=error'];

function run(cwd, [program, ...words], variables) {
  // A cache that is shared would let one copy pass on the work of another.
  const env = {
    ...process.env,
    XDG_CACHE_HOME: mkdtempSync(join(scratch, 'cache-')),
    ...variables,
  };
  const stdio = ['ignore', 'pipe', 'inherit'];
  return execFileSync(program, words, { cwd, env, stdio, encoding: 'utf8' }).trim();
}

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

function commitAll(folder) {
  const settings = ['user.name=Ada Example', 'user.email=ada@example.com', 'commit.gpgSign=false'];
  const git = (...words) =>
    run(folder, ['git', ...settings.flatMap((one) => ['-c', one]), ...words]);
  git('-c', 'init.defaultBranch=main', 'init', '--quiet');
  git('add', '--all');
  git('commit', '--quiet', '--no-verify', '--message=Commit');
  return git('rev-parse', 'HEAD');
}

/** Its last commit mends a test, which takes the compiler, its headers and the C library to see. */
function makeProject() {
  const unit = (extra) =>
    `#include <string.h>\nint size (char *s) { return strlen (s) + ${extra}; }\n`;
  const test =
    '/* { dg-do run } */\n#include "../size.c"\nint main () { return size ("ab") != 3; }\n';
  write(join(project, 'testsuite', 'size-1.c'), test);
  const [base, head] = [0, 1].map((extra) => {
    write(join(project, 'size.c'), unit(extra));
    return commitAll(project);
  });
  return { number: 1, title: 'Count the end', base: { sha: base }, head: { sha: head } };
}

/** The work tree as a repository, so that what is not yet committed is checked too. */
function copySource() {
  const paths = run(root, ['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  for (const path of paths.split('\0').filter((one) => one && existsSync(join(root, one)))) {
    cpSync(join(root, path), join(source, path));
  }
  commitAll(source);
}

function checkReport(report) {
  match(report, /1 of 1 unit changed/);
  match(report, /built by the embedded backend for riscv64/);
  match(report, /FAIL -> PASS/);
}

function checkCommand(gnit) {
  ok(run(project, [gnit, '--version']) === version, 'gnit --version');
  checkReport(run(project, [gnit, 'review']));
}

/** The manual's examples must pass the type checker without Node's types, and then run. */
function checkLibraries(consumer) {
  const manual = readFileSync(join(root, 'docs', 'library.md'), 'utf8');
  const examples = [...manual.matchAll(/^```ts\n([^]*?)^```\n+```text\n([^]*?)^```/gm)];
  ok(examples.length === 2, 'an example for each library');
  examples.forEach(([, code], index) => write(join(consumer, `example-${index}.mts`), code));
  const compilerOptions = {
    strict: true,
    module: 'nodenext',
    lib: ['es2023', 'webworker'],
    types: [],
  };
  write(join(consumer, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  run(consumer, [process.execPath, join(root, 'node_modules', 'typescript', 'bin', 'tsc')]);
  for (const [index, [, , expected]] of examples.entries()) {
    const output = run(project, [process.execPath, join(consumer, `example-${index}.mjs`)]);
    ok(output === expected.trim(), `docs/library.md shows ${expected}, but it prints ${output}`);
  }
}

function checkArchive() {
  const archive = join(
    scratch,
    run(root, ['npm', 'pack', '--silent', '--pack-destination', scratch]),
  );
  const consumer = join(scratch, 'consumer');
  write(join(consumer, 'package.json'), '{}');
  run(consumer, ['npm', 'install', ...quickly, archive]);
  checkCommand(join(consumer, 'node_modules', '.bin', 'gnit'));
  checkLibraries(consumer);
}

function checkGitUrl() {
  const prefix = join(scratch, 'global');
  const address = `git+${pathToFileURL(source)}`;
  run(scratch, ['npm', 'install', ...quickly, '--global', '--prefix', prefix, address]);
  checkCommand(join(prefix, 'bin', 'gnit'));
}

/** Both steps of `action.yml`, in a folder that has nothing but the sources. */
async function checkAction(pullRequest) {
  const { parse } = await import('yaml');
  const { inputs, runs } = parse(readFileSync(join(source, 'action.yml'), 'utf8'));
  const given = { token: '', comment: 'false', suggestions: 'false' };
  const valueOf = (name) => given[name] ?? inputs[name].default;
  const event = join(scratch, 'event.json');
  write(event, JSON.stringify({ pull_request: pullRequest }));
  const logs = runs.steps.map(({ run: line, env = {} }) => {
    const own = Object.entries(env).map(([name, text]) => [name, valueOf(/\.(\S+)/.exec(text)[1])]);
    // In CI, the real runner's variables are all around.
    return run(project, ['bash', '-c', line], {
      ...Object.fromEntries(own),
      npm_config_prefer_offline: 'true',
      GITHUB_ACTION_PATH: source,
      GITHUB_EVENT_NAME: 'pull_request',
      GITHUB_EVENT_PATH: event,
      GITHUB_WORKSPACE: project,
      GITHUB_OUTPUT: join(scratch, 'output'),
      GITHUB_STEP_SUMMARY: join(scratch, 'summary'),
      RUNNER_TEMP: scratch,
    });
  });
  checkReport(logs.join('\n'));
  ok(!existsSync(join(source, 'node_modules', 'ava')), 'the Action installs no test tools');
  ok(run(source, ['git', 'status', '--porcelain']) === '', 'the Action changes no source');
}

try {
  const pullRequest = makeProject();
  copySource();
  const checks = { 'npm pack': checkArchive, 'a git URL': checkGitUrl, 'the Action': checkAction };
  for (const [name, check] of Object.entries(checks)) {
    await check(pullRequest);
    process.stdout.write(`ok: ${name}\n`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
