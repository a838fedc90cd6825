import { readdirSync } from 'node:fs';
import test from 'ava';
import { Sandbox } from '../../fixtures/support/sandbox.js';

const source = (value) => `int\nf (int x)\n{\n  return x + ${value};\n}\n`;

async function twoPatches(t, ...formatOptions) {
  const sandbox = await Sandbox.repository(t, { 'a.c': source(1), '.gitignore': 'out\n' });
  await sandbox.commit('Add two, für alle\n\nOnly in here: more.\n-- \nA body.\n', {
    'a.c': source(2),
  });
  await sandbox.commit('Add three\n', { 'a.c': source(3), 'broken.c': '#include "ü.h"\n' });
  await sandbox.git('format-patch', '-2', '-o', 'out', '--numbered', ...formatOptions);
  const names = readdirSync(sandbox.path('out')).sort();
  return { sandbox, files: names.map((name) => `out/${name}`) };
}

function boxOf(text) {
  return /^,----\[ gnit review \]\r?\n([^]*?)^`----\r?\n/m.exec(text)?.[1];
}

for (const option of ['--stat', '--no-stat']) {
  test(`git am makes the same commits of attached patches (${option})`, async (t) => {
    const { sandbox, files } = await twoPatches(t, option);
    const commits = () => sandbox.git('log', '-2', '--format=%T %an%n%B');
    await sandbox.git('checkout', '--quiet', '--detach', 'main~2');
    await sandbox.git('am', ...files);
    const expected = await commits();
    await sandbox.git('checkout', '--quiet', '--detach', 'main~2');
    t.like(await sandbox.gnit(['attach', 'out']), { status: 0, stderr: '' });
    const [first, second] = files.map((file) => boxOf(sandbox.read(file)));
    t.regex(first, /Tested with gnit [\d.]+: 1 of 1 unit compiled by the embedded/);
    t.regex(first, /^\| +\+ +addiw +a0,a0,2$/m);
    t.regex(second, /1 of 2 units compiled/);
    for (const line of (first + second).trimEnd().split('\n')) t.regex(line, /^\|[ -~]{0,71}$/);
    await sandbox.git('am', ...files);
    t.is(await commits(), expected);
  });
}

test('attaching again replaces the box, and all else stays byte for byte', async (t) => {
  const { sandbox, files } = await twoPatches(t);
  const original = sandbox.read(files[0]).replaceAll('\n', '\r\n');
  sandbox.write({ [files[0]]: original });
  await sandbox.gnit(['attach', files[0], '--only=changelog']);
  t.regex(boxOf(sandbox.read(files[0])), /no assembly compared; no test run/);
  await sandbox.gnit(['attach', files[0]]);
  const once = sandbox.read(files[0]);
  await sandbox.gnit(['attach', files[0]]);
  t.is(sandbox.read(files[0]), once);
  t.is(once.replace(/(?<=\n---\r\n),----\[ gnit[^]*?`----\r\n\r\n/, ''), original);
});

test('a series has its review in the cover letter, and all of it in a file', async (t) => {
  const { sandbox, files } = await twoPatches(t, '--cover-letter');
  await sandbox.gnit(['attach', files[1]]);
  const { stdout } = await sandbox.gnit(['attach', 'out']);
  t.regex(stdout, /^out\/0000-cover-letter\.patch: Nothing blocks.*\n$/);
  const [cover, ...patches] = files.map((file) => sandbox.read(file));
  t.regex(cover, /`----\n\n-- \n/);
  t.deepEqual(patches.map(boxOf), [undefined, undefined]);
  const evidence = /Full evidence: (\S+)/.exec(cover)[1];
  t.regex(sandbox.read(`out/${evidence}`), /^ {2}\+\taddiw\ta0,a0,3$/m);
});

test("a later patch's review takes no command from an earlier patch", async (t) => {
  const sandbox = await Sandbox.repository(t, { 'a.c': source(1) });
  await sandbox.commit('Choose', { '.gnit.json': '{ "build": { "cc": "no-such-cc" } }' });
  await sandbox.commit('Edit', { 'a.c': source(2) });
  await sandbox.git('format-patch', '-2', '-o', 'out');
  t.like(await sandbox.gnit(['attach', 'out']), { status: 0, stderr: '' });
  t.regex(sandbox.read('out/0002-Edit.patch'), /compiled by the embedded/);
});

test('what cannot take a review is refused, and no file changes', async (t) => {
  const { sandbox, files } = await twoPatches(t);
  sandbox.write({ [files[1]]: await sandbox.git('format-patch', '-1', '--stdout', '--attach') });
  const before = sandbox.read(files[0]);
  for (const [input, cause] of [
    ['out', /encoded mail/],
    ['HEAD', /git format-patch/],
  ]) {
    const { status, stderr } = await sandbox.gnit(['attach', input]);
    t.is(status, 2);
    t.regex(stderr, cause);
  }
  t.is(sandbox.read(files[0]), before);
});
