import test from 'ava';
import fc from 'fast-check';
import { findingsOf, fixed } from '../../fixtures/support/conventions.js';
import { scan } from '../source/scan.js';

const path = 'gcc/example.cc';
const change = (before, after, file = path) => ({
  before: { [file]: before },
  after: { [file]: after },
});
const body = (...lines) => `/* Work.  */\n\nvoid\nwork (int n)\n{\n${lines.join('\n')}\n}\n`;
const found = async (sample, options) =>
  (await findingsOf(sample, options))
    .filter(({ rule }) => !rule.startsWith('testsuite/missing'))
    .map(({ line, rule }) => `${line} ${rule}`);

for (const bare of [false, true]) {
  const manner = bare ? 'a bare hunk' : 'a whole file';

  test(`in ${manner}, only added lines get findings and fixes`, async (t) => {
    const sample = change(body('  old(n);'), body('  old(n);', '  fresh(n);'));
    t.deepEqual(await found(sample, { bare }), ['7 style/call-space']);
    t.is((await fixed(sample, { bare })).after[path], body('  old(n);', '  fresh (n);'));
  });

  test(`in ${manner}, a repair that would change an old line is not made`, async (t) => {
    const sample = change(body('  n = (1 *', '       2);'), body('  n = (n +', '       2);'));
    t.deepEqual(await found(sample, { bare }), ['6 style/trailing-operator']);
    t.deepEqual(await fixed(sample, { bare }), sample);
  });

  test(`in ${manner}, a line inside a long comment is not code`, async (t) => {
    const words = Array.from({ length: 5 }, (_, count) => `   and this is how step ${count} goes`);
    const comment = (...middle) => `/* Notes\n${[...words, ...middle, ...words].join('\n')}.  */\n`;
    t.deepEqual(await found(change(comment(), comment('   then we call f(a,b) +')), { bare }), []);
  });

  test(`in ${manner}, deleting a statement can leave needless braces`, async (t) => {
    const braced = (...lines) => body('  if (n)', '    {', ...lines, '    }');
    const sample = change(braced('      f ();', '      g ();'), braced('      f ();'));
    t.deepEqual(await found(sample, { bare }), ['7 style/single-statement-braces']);
    t.deepEqual(await found(change(braced('      f ();'), braced('      g ();')), { bare }), []);
  });
}

test('members are judged in a bare hunk that does not show their class', async (t) => {
  const filler = '  int m_a;\n  int m_b;\n  int m_c;\n  int m_d;\n';
  const pool = (text) => `class pool\n{\n${filler}${text}${filler}};\n`;
  const wrong = pool('  public:\n  pool (node* n, int) :\n    m_a (0) {}\n');
  const { after } = await fixed(change(pool(''), wrong), { bare: true });
  t.is(after[path], pool('public:\n  pool (node *n, int)\n    : m_a (0) {}\n'));
});

test('a bare hunk inside a diagram or a long string is not code', async (t) => {
  const rows = (row) => Array.from({ length: 5 }, (_, count) => row(count)).join('');
  const boxes = rows((count) => `   +--------+\n   | slot-${count} |\n`);
  const drawn = (middle) => `/* Frame:\n${boxes}${middle}${boxes}*/\n`;
  t.deepEqual(await found(change(drawn(''), drawn('   | a-b    |\n')), { bare: true }), []);
  const options = rows((count) => `  -${count},--level\\n\\\n`);
  const usage = (middle) => `const char *usage = "\\\n${options}${middle}${options}";\n`;
  t.deepEqual(await found(change(usage(''), usage('  -x,--y(z)\\n\\\n')), { bare: true }), []);
});

test('a patch is to blame for the indentation that it makes wrong', async (t) => {
  const unguarded = change(body('  if (n)', '    f ();'), body('    f ();'));
  t.deepEqual(await found(unguarded), ['6 style/indentation']);
  const guarded = change(body('  f ();'), body('  if (n)', '  f ();'));
  t.deepEqual(await found(guarded), ['7 style/indentation']);
  const conforming = change(body('    f ();'), body('    f ();', '    g ();'));
  t.deepEqual(await found(conforming), []);
});

test('a patch is to blame for the virtual destructor that it deletes, and for no older lack', async (t) => {
  const node = (...lines) =>
    `class node\n{\npublic:\n  virtual void dump ();\n${lines.join('')}};\n`;
  t.deepEqual(await found(change(node('  virtual ~node ();\n'), node())), [
    '4 c++/virtual-destructor',
  ]);
  t.deepEqual(await found(change(node(), node('  virtual void walk ();\n'))), []);
});

test('a function whose parameters change is not new', async (t) => {
  t.deepEqual(await found(change('int\nf (int)\n{\n}\n', 'int\nf (long)\n{\n}\n')), []);
});

const careless = 'int x = f(1); \n';
const places = {
  'gcc/tree.cc': ['style/call-space', 'style/trailing-whitespace'],
  'libgcc/unwind.c': ['style/call-space', 'style/trailing-whitespace'],
  'libstdc++-v3/src/c++11/debug.cc': ['style/trailing-whitespace'],
  'gcc/config/arm/arm.md': ['style/trailing-whitespace'],
  'gcc/config/arm/arm.opt': ['style/trailing-whitespace'],
  'gcc/builtins.def': ['style/trailing-whitespace'],
  'gcc/testsuite/gcc.dg/example.c': [],
  'libgcc/config/arm/arm-asm.h': [],
  'gcc/config.gcc': [],
  'gcc/configure': [],
  'gcc/rust/README.md': [],
  'zlib/inflate.c': [],
  'libgfortran/generated/sum_i4.c': [],
};

for (const [file, rules] of Object.entries(places)) {
  test(`${file} gets the style rules of its language and place`, async (t) => {
    const ids = (await findingsOf(careless, { path: file })).map(({ rule }) => rule);
    t.deepEqual(
      ids.filter((id) => id.startsWith('style/')),
      rules,
    );
  });
}

test('a file that says it is generated gets no findings', async (t) => {
  t.deepEqual(await found(`/* Generated by genthing.  Do not edit.  */\n${careless}`), []);
});

test('the profile picks the rules', async (t) => {
  const [text, options] = ['int x = ! f(1);\n', { path: 'lib/x.c' }];
  t.deepEqual(await found(text, { ...options, profile: 'gnu' }), ['1 style/call-space']);
  t.deepEqual(await found(text, { ...options, profile: 'plain' }), []);
});

test('under the gnu profile, formatting does not block', async (t) => {
  t.like(await findingsOf('int x = f(1);\n', { path: 'lib/x.c', profile: 'gnu' }), [
    { severity: 'warning' },
  ]);
});

test('settings switch rules off and on, and ignore paths', async (t) => {
  const rules = { 'style/*': 'off', 'style/call-space': 'note' };
  t.deepEqual(await found(careless, { settings: { rules } }), ['1 style/call-space']);
  t.is(await fixed(careless, { settings: { rules } }), 'int x = f (1); \n');
  t.deepEqual(await found(careless, { settings: { rules }, profile: 'plain' }), [
    '1 style/call-space',
  ]);
  t.deepEqual(await found(careless, { settings: { ignore: ['gcc'] } }), []);
});

test('a comment silences rules on its line or the next, for findings and fixes', async (t) => {
  const silenced = [
    'int a = f(1,2); /* gnit-ignore */',
    'int b = f(1,2); /* gnit-ignore style/call-space, style/comma-space */',
    '/* gnit-ignore-next-line style/* */',
    'int c = f(1,2);',
  ].join('\n');
  const text = `${silenced}\nint d = f(1,2); // gnit-ignore style/comma-space\n`;
  t.deepEqual(await found(text), ['5 style/call-space']);
  t.is(await fixed(text), text.replace('d = f(', 'd = f ('));
});

test('a column counts characters, and a line is measured with tab stops', async (t) => {
  t.like(await findingsOf('int\tx = /* é😀 */ f(1);\n', { rule: 'style/call-space' }), [
    { column: 19 },
  ]);
  const line = (length) => `int a;\t/* ${'é'.repeat(length)} */\n`;
  t.deepEqual(await found(line(66), { rule: 'style/line-length' }), []);
  t.deepEqual(await found(line(67), { rule: 'style/line-length' }), ['1 style/line-length']);
});

const pieces =
  `a b f int const T MAX 1 0x1e .5 "s  ,t" ',' R"(a+b)" L u8 if else for while do return sizeof
  operator class public namespace extern "C" ( ) ( ) [ ] { } { } , ; ; : :: ? . -> ... + - ++ -- * & && ||
  ! ~ / % < > << >> = == += <= # ## \\ <mode> @`.split(/\s+(?!,t)/);
const gaps = ['', '', ' ', ' ', '  ', ' \t', '         ', '\n', '\n  ', ' \n\t', '\\\n', '\\ \n'];
const comments = ['/* One. Two. */', '// Note. \n', '\n#define M', '\n#if ', '\n#endif\n'];
const soup = fc
  .array(fc.tuple(fc.constantFrom(...pieces, ...comments), fc.constantFrom(...gaps)), {
    maxLength: 40,
    size: 'max',
  })
  .map((parts) => `${parts.flat().join('')}\n`);
const program = fc.oneof(
  soup,
  soup.map((text) => body(text)),
  soup.map((text) => `class c\n{\n${text}};\n`),
);

/** The rules whose fix is meant to change a token. */
const rewording = [
  'style/assert-false',
  'c++/template-typename',
  'c++/namespace-layout',
  'c++/extern-c-layout',
];
const whiteSpaceOnly = { rules: Object.fromEntries(rewording.map((rule) => [rule, 'off'])) };

/** What the compiler sees: the tokens, the directive of each, and whether a macro has parameters. */
function meaning(text) {
  const { tokens, directives } = scan(text);
  return tokens.map(({ text: spelling, directive }) => {
    const opensParameters =
      directive?.name === 'define' &&
      directive.tokens[1]?.text === '(' &&
      directive.tokens[1].gap === '';
    return [spelling, directives.indexOf(directive), opensParameters];
  });
}

const runs = { seed: 4, numRuns: 400 };
const paths = fc.constantFrom(
  path,
  'libgcc/example.c',
  'libstdc++-v3/src/example.cc',
  'gcc/match.pd',
);

test("a white-space fix never changes a file's tokens", async (t) => {
  const property = fc.asyncProperty(program, paths, async (text, file) => {
    const after = await fixed(text, { path: file, settings: whiteSpaceOnly });
    return JSON.stringify(meaning(after)) === JSON.stringify(meaning(text));
  });
  await t.notThrowsAsync(fc.assert(property, runs));
});

test('fixing converges: no finding with a fix is left, and a second run changes nothing', async (t) => {
  const property = fc.asyncProperty(program, paths, async (text, file) => {
    const once = await fixed(text, { path: file });
    const left = (await findingsOf(once, { path: file })).filter(({ fix }) => fix);
    return left.length === 0 && (await fixed(once, { path: file })) === once;
  });
  await t.notThrowsAsync(fc.assert(property, runs));
});

test('in whole files and bare hunks, fixing keeps every old line, in order', async (t) => {
  const property = fc.asyncProperty(program, fc.nat(), fc.boolean(), async (text, pick, bare) => {
    const lines = text.split(/(?<=\n)/);
    const index = pick % lines.length;
    const [above, below] = [lines.slice(0, index).join(''), lines.slice(index + 1).join('')];
    const { after } = await fixed(change(`${above}$old\n${below}`, text), { bare });
    return after[path].startsWith(above) && after[path].endsWith(below);
  });
  await t.notThrowsAsync(fc.assert(property, runs));
});
