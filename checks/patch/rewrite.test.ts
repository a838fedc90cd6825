import { readFileSync } from 'node:fs';
import test from 'ava';
import { Sandbox } from '../../fixtures/support/sandbox.js';
import { rewritePatch, rewritePatchFile } from './rewrite.js';

const lines = Array.from({ length: 30 }, (_, index) => `line ${index + 1}\n`).join('');
const fixes = (...list) =>
  new Map([['a.c', list.map(([line, count, ...texts]) => ({ line, count, lines: texts }))]]);

test('git applies a rewritten series, with the new message and the fixed lines', async (t) => {
  const sandbox = await Sandbox.repository(t, { 'a.c': lines });
  await sandbox.commit('First', { 'b.c': 'b\n' });
  await sandbox.commit('Second\n\nOld.', {
    'a.c': `${lines.replace('line 2\n', 'long line\nx\n')}end `,
  });
  sandbox.write({ '../all.mbox': await sandbox.git('format-patch', '-2', '--stdout') });
  const message =
    'Zoë’s second, with a subject that is longer than one encoded word\n\n\t* a.c: New.\n';
  const edit = { position: 1, message, fixes: fixes([2, 2, 'long', 'line', 'x'], [32, 1, 'end']) };
  await rewritePatchFile(sandbox.path('../all.mbox'), [edit]);
  t.regex(sandbox.read('../all.mbox'), /^@@ -28,3 \+30,4 @@/m);
  await sandbox.git('reset', '--hard', 'HEAD~2');
  await sandbox.git('am', '../all.mbox');
  t.is(await sandbox.git('log', '-2', '--format=%B'), `${message}\nFirst\n\n`);
  t.is(sandbox.read('a.c'), `${lines.replace('line 2\n', 'long\nline\nx\n')}end`);
});

const diff = '--- a/a.c\n+++ b/a.c\n@@ -1,2 +1,3 @@ f\n é\n+é \n z\n';
const mail = `Subject: [PATCH 1/2] Old\nX-Kept: é\n\nText.\n---\nA note.\n${diff}`;
const savedForms = {
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
};

for (const [name, save] of Object.entries(savedForms)) {
  test(`keeps ${name} and every other byte`, async (t) => {
    const edit = { position: 0, message: 'New\n\nMore.\n', fixes: fixes([2, 1, 'é']) };
    const expected = mail.replace('Old', 'New').replace('Text', 'More').replace('+é ', '+é');
    t.deepEqual(await rewritePatch(save(mail), [edit], 'x'), save(expected));
  });
}

const encoded = `Subject: x\nContent-Transfer-Encoding: base64\n\n${Buffer.from(diff).toString('base64')}\n`;
const refusals = [
  [mail, { fixes: fixes([1, 1, 'x']) }, /does not add line 1 of a\.c/],
  [mail, { fixes: fixes([2, 1]) }, /would leave nothing of a hunk/],
  [mail, { message: 'New\n\nAbove.\n---\nBelow.\n' }, /would be taken for part of the diff/],
  [`${mail.replace(' z', 'z')}-- \n`, { fixes: fixes([2, 1, 'x']) }, /is damaged/],
  [encoded, { message: 'New\n' }, /is an encoded mail/],
];

for (const [text, edit, message] of refusals) {
  test(`refuses, and leaves the file: ${message.source}`, async (t) => {
    const sandbox = new Sandbox(t);
    sandbox.write({ 'x.patch': text });
    const rewriting = rewritePatchFile(sandbox.path('x.patch'), [{ position: 0, ...edit }]);
    await t.throwsAsync(rewriting, { name: 'InputError', message });
    t.is(readFileSync(sandbox.path('x.patch'), 'utf8'), text);
  });
}
