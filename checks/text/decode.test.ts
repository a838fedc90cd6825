import test from 'ava';
import fc from 'fast-check';
import { decodeFile, decodeText, encodeFile } from './decode.js';
import { applyFixes } from './fix.js';

const text = 'Zoë’s first line\nsecond\n';
const utf16 = (content) => Buffer.from(content, 'utf16le');
const savedForms = {
  'UTF-8': (content) => Buffer.from(content),
  'UTF-8 with a mark': (content) => Buffer.from(`\ufeff${content}`),
  'UTF-16': (content) => utf16(`\ufeff${content}`),
  'big-endian UTF-16': (content) => utf16(`\ufeff${content}`).swap16(),
  'Windows Latin-1': (content) => Buffer.from(content.replace('’', '\x92'), 'latin1'),
};

for (const [name, save] of Object.entries(savedForms)) {
  test(`reads ${name}, and a fix keeps it`, (t) => {
    t.is(decodeText(save(text)), text);
    const fix = { line: 1, count: 1, lines: ['Zoë’s', 'line'] };
    const fixed = applyFixes(save(text.replaceAll('\n', '\r\n')), [fix]);
    t.deepEqual(Buffer.from(fixed), save('Zoë’s\r\nline\r\nsecond\r\n'));
  });
}

test('UTF-16 is known without a mark', (t) => {
  t.is(decodeText(utf16('diff --git é\n')), 'diff --git é\n');
});

test('one Latin-1 line does not spoil the UTF-8 of the others', (t) => {
  t.is(decodeText(Buffer.concat([Buffer.from('é\n'), Buffer.from('ü\n', 'latin1')])), 'é\nü\n');
});

test('any bytes but broken UTF-16 survive decoding and encoding', (t) => {
  const byte = fc.oneof(fc.constantFrom(10, 13, 0xc3, 0xa9), fc.integer({ min: 1, max: 253 }));
  const survives = (values) =>
    encodeFile(decodeFile(Buffer.from(values))).equals(Buffer.from(values));
  t.notThrows(() => fc.assert(fc.property(fc.array(byte), survives), { seed: 1, numRuns: 500 }));
});

const fixed = (content, ...fixes) =>
  Buffer.from(
    applyFixes(
      Buffer.from(content),
      fixes.map(([line, count, ...lines]) => ({ line, count, lines })),
    ),
  ).toString();

test('fixes count lines of the original, in any order', (t) => {
  t.is(fixed('a\nb\nc\n', [3, 1, 'C'], [1, 1], [2, 0, 'new']), 'new\nb\nC\n');
});

test('of two fixes that overlap, only the earlier is made', (t) => {
  t.is(fixed('a\nb\nc\n', [2, 2, 'late'], [1, 2, 'early']), 'early\nc\n');
});

test('a missing final line end stays missing', (t) => {
  t.is(fixed('a\nb', [2, 1, 'x', 'y']), 'a\nx\ny');
  t.is(fixed('a\nb', [3, 0, 'c']), 'a\nb\nc');
});

test('a fix past the end is refused', (t) => {
  t.throws(() => fixed('a\n', [2, 1, 'x']), { message: 'cannot fix line 2: the file has 1 lines' });
});
