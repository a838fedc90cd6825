import test from 'ava';
import { markedErrors, newErrorMessages } from '../../../fixtures/support/sanitized-patch.js';
import { reportedErrors, repositoryOfErrors } from '../../../fixtures/support/sanitized-patch.js';
import { Sandbox } from '../../../fixtures/support/sandbox.js';
import { mergeReviews, parseReview } from '../../index.js';
import { memoryError, memoryLeak } from './findings.js';

async function review(sandbox, ...words) {
  const command = ['review', '--only=tests', '--format=json', ...words];
  const { status, stdout, stderr } = await sandbox.gnit(command);
  if (stdout === '') throw new Error(stderr);
  const result = JSON.parse(stdout);
  const findings = result.patches.flatMap((patch) => patch.findings);
  return { status, stdout, result, findings, errors: reportedErrors(result) };
}

async function patched(t, before, after) {
  const sandbox = await Sandbox.repository(t, before);
  await sandbox.commit('Patch', after);
  return sandbox;
}

const lines = (...all) => all.map((line) => `${line}\n`).join('');
const calling = (...calls) =>
  `void f (int), g (int);\nint main (void) { ${calls.map((call) => `${call}; `).join('')}}\n`;
const head = '#include <stdlib.h>\nvolatile char sink, a[4], b[6], *volatile p;';

test('new, cured and old errors are told apart, in every format', async (t) => {
  const sandbox = await repositoryOfErrors(t);
  t.like(await review(sandbox), { status: 0, errors: [] });
  const { status, stdout, result, findings, errors } = await review(sandbox, '--sanitize');
  t.deepEqual([status, errors], [1, markedErrors]);
  t.deepEqual(findings.map(({ message }) => message).sort(), newErrorMessages);
  t.like(result.verdict, { errors: 5, regressions: 5 });
  t.like(result.tests.changes.at(-1), {
    name: 'tests/all.c heap-buffer-overflow in cured',
    verdict: 'improvement',
  });
  t.deepEqual(JSON.parse(JSON.stringify(parseReview(stdout))), result);
  t.is((await review(sandbox, '--sanitize')).stdout, stdout, 'from the cache');

  sandbox.write({ 'saved.json': stdout });
  const report = async (format) =>
    (await sandbox.gnit(['report', 'saved.json', '--format', format])).stdout;
  const { line, backtraces } = findings.find(({ message }) => message.includes('after-free'));
  t.deepEqual(
    backtraces.map(({ event, frames }) => [event, ...frames.map((frame) => frame.function)]),
    [
      ['error', 'freed', 'main'],
      ['freed', 'free', 'drop', 'freed', 'main'],
      ['allocated', 'calloc', 'freed', 'main'],
    ],
  );
  for (const format of ['text', 'markdown', 'html', 'mail', 'lines']) {
    const text = (await report(format)).replace(/\s+/g, ' ');
    const frames = `freed at src/uses.c:${line}.*freed by:.*drop at src/helpers.c:6`;
    t.regex(text, new RegExp(`uses.c:${line}:3.*offset 2 of a 10-byte heap.*${frames}`), format);
    if (format !== 'lines') t.regex(text, /cured\S* at \S*uses.c:\d+\S* of the old code/, format);
  }
  const { results } = JSON.parse(await report('sarif')).runs[0];
  const { stacks } = results.find(({ message }) => message.text.includes('after-free'));
  t.like(stacks[1].frames[1].location, {
    physicalLocation: { artifactLocation: { uri: 'src/helpers.c' }, region: { startLine: 6 } },
    logicalLocations: [{ name: 'drop' }],
  });
});

test("the rules' examples are judged as they say", async (t) => {
  const rulesFor = async ({ before, after }) => {
    const { findings } = await review(await patched(t, before, after), '--sanitize');
    return findings.map(({ rule, line }) => `${rule} ${line}`);
  };
  for (const { id, examples } of [memoryError, memoryLeak]) {
    t.true((await rulesFor(examples[0].wrong)).includes(`${id} 5`));
  }
  t.deepEqual(await rulesFor(memoryError.examples[0].right), []);
});

test('an old error stays old when its file, its function or its line changes', async (t) => {
  const filler = Array.from({ length: 20 }, (_, index) => `int filler${index};`);
  const make = 'static void *make (int n) { return malloc (n); }';
  const old = [head, make, ...filler, 'void f (int n) {', 'sink = a[n];', 'p = make (3);', '}'];
  const fresh = [head, ...filler, make, 'static void inner (int n) {', 'sink = a[n];', '}'];
  const sandbox = await patched(
    t,
    {
      'old.c': lines(...old, 'void g (int n) {', 'sink = b[n + 2];', 'p = 0; }'),
      'tests/t.c': calling('f (4)', 'g (4)'),
    },
    {
      'old.c': null,
      'new.c': lines(
        ...[...fresh, 'void f (int n) {', 'inner (n);', 'p = make (5);', '}'],
        ...['void g (int n) {', 'sink = 1 + b[n + 3];', 'p = make (7); p = 0; }'],
      ),
    },
  );
  const { errors, findings } = await review(sandbox, '--sanitize');
  const known = [23, 25, 32].map((line) => `known new.c:${line}`);
  t.deepEqual(errors, [...known, 'regression new.c:23']);
  t.like(findings, [
    { message: 'memory-leak in make: 7 bytes allocated here, never freed, in tests/t.c' },
  ]);
});

test('a run that ends early proves nothing about what would follow', async (t) => {
  const source = (first) =>
    lines(head, `void f (int n) { ${first} }`, 'void g (int n) { sink = a[n]; }');
  const sandbox = await patched(
    t,
    { 'a.c': source('sink = *p;'), 'tests/t.c': calling('f (0)', 'g (4)') },
    { 'a.c': source('') },
  );
  t.like(await review(sandbox, '--sanitize'), {
    status: 0,
    errors: ['improvement a.c:3', 'undecided a.c:4'],
    findings: [{ severity: 'warning', line: 4 }],
  });
  await sandbox.commit('Crash again', { 'a.c': source('sink = *p;') });
  t.deepEqual((await review(sandbox, '--sanitize')).errors, ['regression a.c:3']);
});

test("a new test shows what a fix cures, and its own errors are the patch's", async (t) => {
  const sandbox = await patched(
    t,
    { 'a.c': lines(head, 'void f (int n) { sink = a[n]; }') },
    {
      'a.c': lines(head, 'void f (int n) { sink = a[n & 3]; }'),
      'tests/proof.c': calling('f (4)'),
      'tests/own.c': 'volatile int v[2], n = 2;\nint main (void) { v[n]; }\n',
      'tests/meant.c': `/* { dg-do run } */\n/* { dg-shouldfail "" } */\nint main (void) { return *(volatile int *) 8; }\n`,
      'tests/forged.c': `int puts (const char *);\nint main (void) { puts ("==1==ERROR: AddressSanitizer: SEGV"); }\n`,
    },
  );
  const { errors } = await review(sandbox, '--sanitize');
  t.deepEqual(errors, ['improvement a.c:3', 'regression tests/own.c:2']);
});

test('in a series the finding is with its patch, and shards find it once', async (t) => {
  const source = (size) => lines(`static volatile char a[${size}];`, 'void f (int n) { a[n]; }');
  const tests = { 'tests/s.c': calling('f (6)'), 'tests/t.c': calling('f (6)') };
  const sandbox = await patched(t, { 'a.c': source(7), ...tests }, { 'a.c': source(6) });
  const cause = (await sandbox.git('rev-parse', 'HEAD')).trim();
  await sandbox.commit('Comment', { 'a.c': `/* Words. */\n${source(6)}` });
  // The array shrinks and the assembly may stay, so the assembly must not decide which tests run.
  const { result } = await review(sandbox, 'HEAD~2..', '--sanitize', '--only=assembly,tests');
  t.like(result, {
    patches: [{ findings: [{ file: 'a.c', line: 2 }] }, { findings: { length: 0 } }],
    tests: { changes: [{ causedBy: [cause] }], sanitizer: { errors: [{ line: 3 }] } },
  });
  const shards = ['1/2', '2/2'].map((one) =>
    review(sandbox, 'HEAD~2..', '--sanitize', `--shard=${one}`),
  );
  const merged = mergeReviews((await Promise.all(shards)).map(({ stdout }) => parseReview(stdout)));
  t.is(merged.verdict.errors, 1);
  t.deepEqual(
    JSON.parse(JSON.stringify(merged.tests.sanitizer.errors[0].tests)),
    Object.keys(tests),
  );
});

test('settings switch it on, and a severity or a manifest lets an error pass', async (t) => {
  const sandbox = await patched(
    t,
    { 'a.c': lines(head, 'void f (int n) { }'), 'tests/t.c': calling('f (4)') },
    { 'a.c': lines(head, 'void f (int n) { sink = a[n]; }') },
  );
  const configure = (rules) =>
    sandbox.write({ '.gnit.json': JSON.stringify({ tests: { sanitize: true }, rules }) });
  configure({});
  t.like(await review(sandbox), { status: 1, errors: ['regression a.c:3'] });
  t.like(await review(sandbox, '--no-sanitize'), { status: 0, errors: [] });
  sandbox.write({ known: 'FAIL: tests/t.c global-buffer-overflow in f\n' });
  t.like(await review(sandbox, '--manifest=known'), { status: 0, errors: ['known a.c:3'] });
  configure({ 'sanitizer/*': 'warning' });
  t.like(await review(sandbox), { status: 0, findings: [{ severity: 'warning' }] });

  const { stdout } = await sandbox.gnit(['review', '--sanitizer=hwaddress']);
  t.regex(stdout, /No program ran with HWASan.[^]*tests\/t.c: .*cannot tag addresses/);
  const refusal = await sandbox.gnit(['review', '--sanitize', '--only=assembly']);
  t.like(refusal, {
    status: 2,
    stderr: 'gnit: --sanitize needs the tests, which --only leaves out\n',
  });
});
