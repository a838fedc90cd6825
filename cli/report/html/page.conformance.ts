import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import anyTest from 'ava';
import { chromium } from 'playwright-core';
import { hostileRepository } from '../../../fixtures/support/hostile.js';
import { Sandbox } from '../../../fixtures/support/sandbox.js';

const test = anyTest.serial;

test.before(async (t) => {
  const places = process.env.PATH.split(delimiter).map((folder) => join(folder, 'chromium'));
  t.context.browser = await chromium.launch({ executablePath: places.find(existsSync) });
});

test.after.always((t) => t.context.browser?.close());

/** Opens the page that a command writes. `events` gathers all that such a page must never cause. */
async function open(t, sandbox, words, options) {
  await sandbox.gnit([...words, '--format=html', '-o', 'report.html']);
  const page = await t.context.browser.newPage({ offline: true, ...options });
  t.teardown(() => page.close());
  const url = pathToFileURL(sandbox.path('report.html')).href;
  const events = [];
  for (const kind of ['dialog', 'pageerror', 'console'])
    page.on(kind, (event) => events.push([kind, event]));
  page.on('request', (request) => request.url() === url || events.push(request.url()));
  await page.goto(url);
  return { page, events };
}

const scan = (pattern) =>
  `/* { dg-options "-O2" } */\n#include "../a.c"\n/* { dg-final { scan-assembler "${pattern}" } } */\n`;

function functions(count, body) {
  return Array.from(
    { length: count },
    (_, n) => `int\nf${n} (int x)\n{\n  return ${body(n)};\n}\n`,
  ).join('');
}

async function reviewed(t) {
  const sandbox = await Sandbox.repository(t, {
    'a.c': functions(5, (n) => (n === 0 ? 'x / 2' : `x + ${n}`)),
    'testsuite/halves.c': scan('srliw'),
    'testsuite/multiplies.c': scan('mulw'),
  });
  await sandbox.commit('Edit\n\n* a.c: Edit.\n', {
    'a.c': functions(5, (n) => (n === 0 ? 'x>>1' : `x * x + ${n}`)),
  });
  return sandbox;
}

test('the page shows findings, tests and assembly, and all of it works by keyboard', async (t) => {
  const { page, events } = await open(t, await reviewed(t), ['review', '--profile=gnu']);
  t.regex(await page.textContent('h1'), /^Blocked: .*1 test regression/);
  const finding = page.locator('.finding', { hasText: 'style/operator-space' });
  t.is(await finding.locator('.added.meant').textContent(), '4+  return x>>1;');
  t.is(await finding.locator('.removed').textContent(), '-  return x / 2;');

  const tabTo = async (selector) => {
    for (let presses = 0; presses < 30; presses++) {
      await page.keyboard.press('Tab');
      if (await page.locator(`${selector}:focus`).count()) return;
    }
    throw new Error(`the keyboard does not reach ${selector}`);
  };
  const testRows = page.locator('#tests .filtered tbody tr:visible');
  t.is(await testRows.count(), 2);
  await tabTo('#tests input');
  await page.keyboard.type('HALVES');
  t.regex((await testRows.allTextContents()).join('\n'), /^regressionPASSFAIL.*halves\.c.*$/);
  await tabTo('#tests select');
  await page.keyboard.type('improvement');
  t.is(await page.textContent('#tests output'), '0 of 2');

  t.deepEqual(await page.locator('.chart code').allTextContents(), ['f1', 'f2', 'f3', 'f4', 'f0']);
  await tabTo('.chart a:nth-child(4)');
  await page.keyboard.press('Enter');
  const details = page.locator('details:has(summary:focus)');
  t.regex(
    await details.locator('.source td').last().textContent(),
    /^a\.c:24: return x \* x \+ 4;/,
  );
  t.is(await details.locator('.added .operation').first().textContent(), 'mulw');
  await page.keyboard.press('Enter');
  t.false(await details.locator('table').isVisible());
  t.deepEqual(events, []);
});

test('it follows light and dark, and shows its diffs without a script', async (t) => {
  const { page } = await open(t, await reviewed(t), ['review'], { javaScriptEnabled: false });
  const background = async (colorScheme) => {
    await page.emulateMedia({ colorScheme });
    const color = await page.evaluate('getComputedStyle(document.body).backgroundColor');
    return Number(/\d+/.exec(color)[0]);
  };
  t.true((await background('light')) > 200);
  t.true((await background('dark')) < 50);
  t.regex(await page.locator('details[open] pre').first().textContent(), /^-\tsrliw/m);
});

test('text from a patch runs nothing and loads nothing', async (t) => {
  const { page, events } = await open(t, await hostileRepository(t), ['review', '--profile=gnu']);
  t.regex(await page.locator('.sides').first().textContent(), /<script>alert\(1\)<\/script>/);
  t.is(await page.locator('img, main script').count(), 0);
  t.deepEqual(events, []);
});

test('of 5,000 changed functions, only those that are opened are laid out', async (t) => {
  const sandbox = await reviewed(t);
  const review = JSON.parse((await sandbox.gnit(['review', '--format=json'])).stdout);
  const [unit] = review.assembly.units;
  unit.functions = Array.from({ length: 5000 }, (_, n) => ({
    ...unit.functions[1],
    name: `f${n}`,
  }));
  sandbox.write({ 'review.json': JSON.stringify(review) });
  const { page } = await open(t, sandbox, ['report', 'review.json']);
  t.is(await page.locator('.sides').count(), 3);
  await page.fill('#assembly input', 'f4321 ');
  t.is(await page.textContent('#assembly output'), '1 of 5000');
  await page.click('details:not([hidden]) summary');
  t.regex(await page.textContent('details:not([hidden]) .added'), /mulw/);
});
