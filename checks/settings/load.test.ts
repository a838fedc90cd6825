import { readFileSync } from 'node:fs';
import test from 'ava';
import { Sandbox } from '../../fixtures/support/sandbox.js';
import { installedPath } from '../installation.js';
import { loadSettings } from './load.js';
import { publishedSchema } from './schema.js';

async function load(t, content) {
  const sandbox = new Sandbox(t);
  sandbox.write({ '.gnit.json': content });
  return loadSettings(sandbox.root);
}

test('settings read the same however an editor saved them', async (t) => {
  const settings = { profile: 'gnu', ignore: ['données/'] };
  const text = `${JSON.stringify(settings, undefined, 2)}\n`;
  for (const saved of [
    text,
    `\ufeff${text}`,
    text.replaceAll('\n', '\r\n'),
    Buffer.from(text, 'latin1'),
    Buffer.from(`\ufeff${text}`, 'utf16le'),
  ]) {
    t.deepEqual(await load(t, saved), settings);
  }
});

const faults = [
  ['', /^\.gnit\.json: not valid JSON: the file is empty/],
  ['// Ours.\n{}', /not valid JSON: the format has no comments/],
  ['{\n  "profile": "gnu",\n}', /^\.gnit\.json:3: not valid JSON: no comma/],
  ['[]', /expected object/],
  ['{ "profil": "gnu" }', /unknown key 'profil' \(did you mean 'profile'\?\)$/],
  ['{ "build": { "cflag": "" } }', /unknown key 'build\.cflag' \(did you mean 'cflags'\?\)$/],
  ['{ "profile": "bsd" }', /'profile': expected one of "gcc"/],
  ['{ "rules": { "style/tabs": "loud" } }', /style\/tabs.*expected one of "error"/],
  ['{ "rules": { "style/tab": "off" } }', /unknown rule 'style\/tab' \(did you mean 'style\/tabs'/],
  ['{ "version": 2 }', /'version': .*newer gnit/],
];

for (const [content, message] of faults) {
  test(`one line names the fault in ${JSON.stringify(content)}`, async (t) => {
    const error = await t.throwsAsync(load(t, content), { name: 'InputError', message });
    t.false(error.message.includes('\n'));
  });
}

test('the published JSON Schema is current: `npm run docs:schema` writes it', (t) => {
  t.deepEqual(
    JSON.parse(readFileSync(installedPath('gnit.schema.json'), 'utf8')),
    publishedSchema(),
  );
});
