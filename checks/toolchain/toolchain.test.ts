import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, statSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { Sandbox } from '../../fixtures/support/sandbox.js';
import { folderTree } from '../patch/folder-tree.js';
import { memoryTree } from '../patch/memory-tree.js';
import { BuildCache, digest } from './cache.js';
import { refuseFlags } from './safe-flags.js';
import { Workshop } from './workshop.js';

function entriesOf(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((path) => join(folder, path))
    .filter((path) => statSync(path).isFile());
}

/** Asks a new cache in the folder, as a new run does, and tells which value it got. */
function ask(folder: string, name: string, value: string, more = {}, bytes = 2 ** 30) {
  const compute = async () => ({ value, isRepeatable: true, ...more });
  return new BuildCache(folder, bytes).obtain(digest([name]), compute);
}

test('the cache keeps a result under its key, in a folder named by the format', async (t) => {
  const { root } = new Sandbox(t);
  await ask(root, 'a', 'first');
  t.is(await ask(root, 'a', 'second'), 'first');
  t.is(await ask(root, 'b', 'second'), 'second');
  t.deepEqual(readdirSync(root), ['v1']);
});

test('a result that might differ next time is not kept', async (t) => {
  const { root } = new Sandbox(t);
  await ask(root, 'a', 'timed out', { isRepeatable: false });
  t.is(await ask(root, 'a', 'built'), 'built');
});

test('a result ends with a file on the disk that it read, or did not find', async (t) => {
  const sandbox = new Sandbox(t);
  const [folder, reads] = [sandbox.path('cache'), [sandbox.path('system.h')]];
  await ask(folder, 'a', 'without', { reads });
  sandbox.write({ 'system.h': 'one' });
  t.is(await ask(folder, 'a', 'one', { reads }), 'one');
  t.is(await ask(folder, 'a', 'again', { reads }), 'one');
  sandbox.write({ 'system.h': 'three' });
  t.is(await ask(folder, 'a', 'three', { reads }), 'three');
});

test('a damaged entry is built anew and replaced', async (t) => {
  const { root } = new Sandbox(t);
  await ask(root, 'a', 'sound');
  const [entry] = entriesOf(root);
  const damages = [
    () => truncateSync(entry, 0),
    () => truncateSync(entry, statSync(entry).size - 3),
    () => writeFileSync(entry, 'text', { flag: 'r+' }),
  ];
  for (const [index, damage] of damages.entries()) {
    damage();
    t.is(await ask(root, 'a', `rebuilt ${index}`), `rebuilt ${index}`);
    t.is(await ask(root, 'a', 'unused'), `rebuilt ${index}`);
  }
});

test('a cache that cannot be written, or has size 0, costs only time', async (t) => {
  const sandbox = new Sandbox(t);
  sandbox.write({ file: '' });
  t.is(await ask(sandbox.path('file'), 'a', 'built'), 'built');
  t.is(await ask(sandbox.root, 'a', 'built', {}, 0), 'built');
  t.deepEqual(readdirSync(sandbox.root), ['file']);
  t.throws(() => BuildCache.fromEnvironment({ GNIT_CACHE_SIZE: 'big' }), { message: /not a size/ });
});

test('the cache stays within its bound', async (t) => {
  const { root } = new Sandbox(t);
  const bound = 256 * 500;
  const cache = new BuildCache(root, bound);
  for (let index = 0; index < 2000; index++) {
    const key = digest([String(index)]);
    await cache.obtain(key, async () => ({ value: key, isRepeatable: true }));
  }
  const size = () => entriesOf(root).reduce((total, path) => total + statSync(path).size, 0);
  t.true(size() > bound);
  cache.trim();
  t.true(size() <= bound && size() > bound / 2);
});

test('writers that race and are killed leave only whole entries', async (t) => {
  const { root } = new Sandbox(t);
  const valueOf = (index: number) => String(index).repeat(50_000);
  const script = `
    import { BuildCache, digest } from ${JSON.stringify(new URL('cache.ts', import.meta.url))};
    for (let index = 0; ; index++) {
      const value = String(index).repeat(50_000);
      const cache = new BuildCache(process.argv[1], 2 ** 30);
      await cache.obtain(digest([String(index)]), async () => ({ value, isRepeatable: true }));
      if (index === 40) process.stdout.write('busy');
    }`;
  const words = ['--import=tsx', '--input-type=module', '-e', script, root];
  await Promise.all(
    [1, 2].map(async () => {
      const writer = spawn(process.execPath, words, { stdio: ['ignore', 'pipe', 'inherit'] });
      await once(writer.stdout, 'data');
      writer.kill('SIGKILL');
      await once(writer, 'close');
    }),
  );
  const count = entriesOf(root).length;
  for (let index = 0; index <= count; index++) {
    const value = await ask(root, String(index), 'absent');
    t.true(value === valueOf(index) || (index > 40 && value === 'absent'));
  }
});

test('flags that load, run, write or read something elsewhere are refused', (t) => {
  const refused = [
    ...['-fplugin=evil.so', '-fplugin=evil', '-fpass-plugin=evil', '-wrapper sh', '-specs=evil'],
    ...['--specs=evil', '-B.', '-B .', '@flags', '-Xclang -load', '-Xlinker -plugin', '--prefix=.'],
    ...['-Wl,-plugin,evil', '-Wa,@flags', '-Wp,-MD,out', '-fuse-ld=evil', '-o out', '-MF out'],
    ...['-fdump-tree-all=out', '-fverbose-asm', '-fprofile-use=/notes', 'other.c', '-L.'],
    ...['-I..', '-I/elsewhere', '-include ../notes', '-isystem /opt/kit/../other', '--sysroot=/'],
  ];
  for (const flags of refused) t.truthy(refuseFlags(flags.split(' '), ['/opt/kit']), flags);
  const usual = '-O2 -g -std=c99 -Wall -DA=b/c -Isrc -I/opt/kit/include -fdump-tree-all -mavx -lm';
  t.is(refuseFlags(usual.split(' '), ['/opt/kit']), undefined);
});

async function preprocessor(t: Parameters<typeof Sandbox.repository>[0]) {
  const sandbox = new Sandbox(t);
  sandbox.write({ 'notes.h': 'private', 'kit/kit.h': 'from_kit', 'tree/own.h': 'own' });
  process.env.XDG_CACHE_HOME = sandbox.path('cache');
  const workshop = new Workshop({ cwd: sandbox.root, includeRoots: [sandbox.path('kit')] });
  t.teardown(() => workshop.close());
  return { sandbox, toolchain: await workshop.open() };
}

test.serial('the embedded backend includes only from the tree and the include roots', async (t) => {
  const { sandbox, toolchain } = await preprocessor(t);
  symlinkSync('../notes.h', sandbox.path('tree/relative.h'));
  symlinkSync(sandbox.path('notes.h'), sandbox.path('tree/absolute.h'));
  symlinkSync('..', sandbox.path('tree/up'));
  const include = (name: string) => {
    sandbox.write({ 'tree/a.c': `#include "${name}"\n` });
    const flags = ['-E', '-P', `-I${sandbox.path('kit')}`];
    return toolchain.compile(folderTree(sandbox.path('tree')), { file: 'a.c', flags });
  };
  t.is((await include('own.h')).output.trim(), 'own');
  t.is((await include('kit.h')).output.trim(), 'from_kit');
  const ways = ['../notes.h', sandbox.path('notes.h'), 'relative.h', 'absolute.h', 'up/notes.h'];
  for (const name of [...ways, '../../../package.json']) {
    t.like(await include(name), { output: '', failure: { kind: 'missing-file' } }, name);
  }
});

test.serial('a build is cached by its sources, its headers and its flags', async (t) => {
  const { sandbox, toolchain } = await preprocessor(t);
  const build = async (header: string, unrelated: string, ...flags: string[]) => {
    const tree = memoryTree({ 'a.c': '#include "a.h"\n', 'a.h': header, 'b.h': unrelated });
    const { output } = await toolchain.compile(tree, {
      file: 'a.c',
      flags: ['-E', '-P', ...flags],
    });
    return [output.trim(), entriesOf(sandbox.path('cache')).length];
  };
  t.deepEqual(await build('one', ''), ['one', 1]);
  t.deepEqual(await build('one', 'edited'), ['one', 1]);
  t.deepEqual(await build('two', ''), ['two', 2]);
  t.deepEqual(await build('two', '', '-Dtwo=three'), ['three', 3]);
});
