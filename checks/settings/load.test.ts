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
  ['', /^\.gnit\.json:1: not valid JSON: the file is empty/],
  ['// Ours.\n{}', /not valid JSON: the format has no comments/],
  ['{\n  "profile": "gnu",\n}', /^\.gnit\.json:3: not valid JSON: no comma/],
  ['{\n  "ignore": [\n    "a",\n  ]\n}', /json:4: not valid JSON: no comma/],
  ['{\n  "profile": gnu\n}', /json:2: not valid JSON: Unexpected token 'g'$/],
  ['{\n  "profile": “gnu”\n}', /json:2: not valid JSON: .*straight double quotes/],
  ['```json\n{}\n```', /json:1: not valid JSON: remove the Markdown fence/],
  ['Notes\n# on gnit', /json:1: not valid JSON: Unexpected token 'N'$/],
  ['{\n  "profile":', /json:2: not valid JSON: Unexpected end/],
  ['{ "version": "1" }', /'version': expected 1, not "1"$/],
  ['[]', /expected object/],
  ['{ "profil": "gnu" }', /unknown key 'profil' \(did you mean 'profile'\?\)$/],
  ['{ "build": { "cflag": "" } }', /unknown key 'build\.cflag' \(did you mean 'cflags'\?\)$/],
  ['{ "profile": "gnu " }', /'profile': expected one of "gcc".*, not "gnu "$/],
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
