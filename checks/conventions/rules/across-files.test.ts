import test from 'ava';
import { Sandbox } from '../../../fixtures/support/sandbox.js';

const option = (name, properties = 'Common') => `\n${name}\n${properties}\nTag more.\n`;
const hook = (name, text) => `DEFHOOK\n(${name},\n "${text}",\n int, (void), NULL)\n\n`;
const attribute = (name) => `  { "${name}", 0, 0, true, false, false, false, NULL, NULL },\n`;
const scan = (dump) => `/* { dg-final { scan-tree-dump "tag" "${dump}" } } */\n`;

const base = {
  'gcc/BASE-VER': '15.0.0\n',
  'gcc/common.opt': `; Options.\n${option('fold')}`,
  'gcc/params.opt': '; Parameters.\n',
  'gcc/fortran/lang.opt': '; Options.\n',
  'gcc/doc/invoke.texi': '@item -fno-early\n@item -ftags-more\n@item tag-limit\n',
  'gcc/fortran/invoke.texi': '@item -fcoarray-tags\n',
  'gcc/target.def': hook('tag_size', 'The size.'),
  'gcc/doc/tm.texi': 'The size.\n',
  'gcc/doc/tm.texi.in': '@hook TARGET_TAG_SIZE\n',
  'gcc/c-family/c-attribs.cc': 'const attribute_spec c_common_gnu_attributes[] =\n{\n',
  'gcc/cp/tree.cc': 'const attribute_spec std_attributes[] =\n{\n',
  'gcc/doc/extend.texi': '@item tagged\n@code{__builtin_tag}\n',
  'gcc/builtins.def': '',
  'gcc/rtl.def': '',
  'gcc/config/toy/constraints.md': '',
  'gcc/doc/md.texi':
    '@item Other---@file{config/other/constraints.md}\n@item Q\n@item Toy---@file{config/toy/constraints.md}\n@item R\n',
  'gcc/testsuite/lib/target-supports.exp': '',
  'gcc/configure.ac': 'tags=no\n',
  'gcc/configure': 'tags=no\n',
  'libgomp/Makefile.am': 'tags = no\n',
  'libgomp/Makefile.in': 'tags = no\n',
  'libsanitizer/asan/tag.cpp': 'int tag;\n',
  'libsanitizer/asan/Makefile.am': 'tags = no\n',
  'gcc/testsuite/gcc.dg/tags/tags.exp': 'set flags "-fdump-tree-tags"\n',
  'gcc/testsuite/gcc.dg/old.c': `/* { dg-options "-O -fdump-tree-vrp" } */\n${scan('vrp1')}`,
};

/** Each is one commit: what it appends to files, and a pattern for each finding that it gets. */
const cases = {
  options: [
    {
      'gcc/common.opt':
        ['ftags', 'fearly', 'fcoarray-tags'].map((name) => option(name)).join('') +
        option('fsecret', 'Common Undocumented'),
      'gcc/params.opt': option('-param=tag-limit=') + option('-param=tag-depth='),
      'gcc/fortran/lang.opt': `${option('fimage-tags', 'Fortran')}\nfold\nFortran\n; Documented in common.opt\n`,
    },
    /^docs\/option gcc\/common.opt:7 the option '-ftags' .* gcc\/doc\/invoke.texi$/,
    /'-fimage-tags' .* gcc\/fortran\/invoke.texi$/,
    /'--param tag-depth'/,
  ],
  'an option with its entry': [
    { 'gcc/common.opt': option('fnew'), 'gcc/doc/invoke.texi': '@item -fnew\n' },
  ],
  'a new hook': [
    { 'gcc/target.def': hook('tag_count', 'The count.') },
    /^docs\/hook .*tm.texi is not regenerated/,
    /^docs\/hook .*'tag_count' has no @hook line/,
  ],
  'a new hook with its entry': [
    {
      'gcc/target.def': hook('tag_mask', 'The mask.'),
      'gcc/doc/tm.texi': 'The mask.\n',
      'gcc/doc/tm.texi.in': '@hook TARGET_TAG_MASK\n',
    },
  ],
  'a comment among the hooks': [{ 'gcc/target.def': '/* More to come.  */\n' }],
  extensions: [
    {
      'gcc/builtins.def': ['tagll', 'untag']
        .map((name) => `DEF_GCC_BUILTIN (B, "${name}", T, A)\n`)
        .join(''),
      'gcc/c-family/c-attribs.cc':
        attribute('tagged') + attribute('untagged') + attribute('tag internal'),
      'gcc/cp/tree.cc': attribute('pre'),
      'gcc/config/toy/constraints.md': [
        ['Q', 'A tag.'],
        ['R', 'A mask.'],
        ['S', '@internal'],
      ]
        .map(
          ([name, text]) => `(define_constraint "${name}"\n  "${text}"\n  (match_code "reg"))\n\n`,
        )
        .join(''),
      'gcc/rtl.def': 'DEF_RTL_EXPR(TAG, "tag", "e", RTX_UNARY)\n',
      'gcc/testsuite/lib/target-supports.exp':
        'proc check_effective_target_tags { } {\n}\nproc check_effective_target_tags_nocache { } {\n}\n',
    },
    /^docs\/attribute .*'untagged'/,
    /^docs\/built-in .*'__builtin_untag'/,
    /^docs\/constraint .*'Q'/,
    /^docs\/effective-target .*'tags'/,
    /^docs\/internal-code .*'tag'/,
  ],
  'a source or an output alone': [
    { 'gcc/configure.ac': 'masks=no\n', 'gcc/doc/tm.texi': 'Edited.\n' },
    /^docs\/generated gcc\/configure.ac:2 gcc\/configure is generated from this file/,
    /^docs\/generated gcc\/doc\/tm.texi:\d+ this file is generated/,
  ],
  'a comment in a source': [{ 'gcc/configure.ac': 'dnl Tags.\n' }],
  'a source with its output': [
    { 'libgomp/Makefile.am': 'masks = no\n', 'libgomp/Makefile.in': 'masks = no\n' },
  ],
  'a library of another project': [
    { 'libsanitizer/asan/tag.cpp': 'int mask;\n' },
    /^docs\/imported /,
  ],
  'Merge from upstream': [{ 'libsanitizer/asan/tag.cpp': 'int size;\n' }],
  'its build files': [{ 'libsanitizer/asan/Makefile.am': 'masks = no\n' }],
  'a new back end': [
    {
      'gcc/config/neo/neo.md': ';; Neo.\n',
      'gcc/config/neo/neo.cc': 'int neo;\n',
      'gcc/config.gcc': 'neo-*-*)\n',
    },
    /^docs\/back-end gcc\/config\/neo\/neo.cc:1 define IN_TARGET_CODE/,
    /lacks gcc\/config\/neo\/neo.h, gcc\/config\/neo\/neo-protos.h, an entry in gcc\/doc\/install.texi/,
  ],
  'a new front end': [
    { 'gcc/lisp/config-lang.in': 'language="lisp"\n', 'gcc/lisp/Make-lang.in': 'lisp:\n' },
    /^docs\/front-end .* lacks gcc\/lisp\/lang-specs.h, an entry in/,
  ],
  'Fix a crash [PR12345]': [{ 'gcc/tags.cc': 'int tags;\n' }, /^testsuite\/missing-test null:1 /],
  'Fix another [PR12346]': [
    { 'gcc/tags.cc': 'int more;\n', 'gcc/testsuite/gcc.dg/pr12346.c': 'int i;\n' },
  ],
  dumps: [
    {
      'gcc/testsuite/gcc.dg/old.c': scan('vrp2') + scan('optimized'),
      'gcc/testsuite/gcc.dg/tags/a/new.c': scan('tags'),
    },
    /^testsuite\/dump-not-requested gcc\/testsuite\/gcc.dg\/old.c:4 .*-fdump-tree-optimized/,
  ],
};

async function check(sandbox, ...words) {
  const { stdout, stderr } = await sandbox.gnit([
    'check',
    '--profile=gcc',
    '--only=conventions',
    '--format=json',
    ...words,
  ]);
  if (stdout === '') throw new Error(stderr);
  const { patches, notices } = JSON.parse(stdout);
  const lines = ({ findings }) =>
    findings
      .filter(({ rule }) => /^(?:docs|testsuite|commit)\/|flake8/.test(rule))
      .map(({ rule, file, line, message }) => `${rule} ${file}:${line} ${message}`);
  return { found: patches.map(lines), notices };
}

function matches(t, lines, patterns, title) {
  const unmatched = patterns.filter((pattern) => !lines.some((line) => pattern.test(line)));
  t.deepEqual([unmatched, lines.length], [[], patterns.length], `${title}:\n${lines.join('\n')}`);
}

test('one file is held against another, in commits and in their mails', async (t) => {
  const sandbox = await Sandbox.repository(t, base);
  await sandbox.git('tag', 'base');
  const files = { ...base };
  for (const [subject, [additions]] of Object.entries(cases)) {
    for (const [path, text] of Object.entries(additions)) files[path] = (files[path] ?? '') + text;
    await sandbox.commit(`${subject}\n`, files);
  }
  const { found } = await check(sandbox, 'base..');
  Object.entries(cases).forEach(([subject, [, ...patterns]], index) =>
    matches(t, found[index], patterns, subject),
  );
  await sandbox.git('format-patch', '--output-directory=../mails', 'base');
  await sandbox.git('reset', '--hard', 'base');
  t.deepEqual((await check(sandbox, '../mails')).found, found);
});

test('staged changes: a moved option is not new, and a dump can be lost', async (t) => {
  const sandbox = await Sandbox.repository(t, base);
  sandbox.write({
    'gcc/common.opt': '; Options.\n',
    'gcc/config/toy/toy.opt': option('fold'),
    'gcc/testsuite/gcc.dg/old.c': `/* { dg-options "-O" } */\n${scan('vrp1')}`,
  });
  await sandbox.git('add', '--all');
  matches(
    t,
    (await check(sandbox, '--staged')).found[0],
    [/dump-not-requested .*'vrp1'/],
    'staged',
  );
});

test('the commit rules run only where the settings ask', async (t) => {
  const sandbox = await Sandbox.repository(t, base);
  const message =
    'Tag more\n\nFixes #12, not a/b#13.\n\nCo-authored-by: Bo Example <bo@noreply.example.com>\n';
  await sandbox.commit(message, { 'gcc/rust/tags.cc': 'int tags;\n' });
  t.deepEqual((await check(sandbox)).found, [[]]);
  await sandbox.commit('Ask for more\n', {
    '.gnit.json': '{ "rules": { "commit/*": "error" } }\n',
  });
  await sandbox.commit(message, { 'gcc/rust/tags.cc': 'int masks;\n' });
  const expected = [
    /sign-off/,
    /subject-prefix .*'gccrs: '/,
    /issue-reference null:3 .*#12/,
    /no-reply null:5 /,
  ];
  matches(t, (await check(sandbox)).found[0], expected, 'commit');
});

test('without flake8, the report says that Python was not checked', async (t) => {
  const sandbox = await Sandbox.repository(t, base);
  await sandbox.commit('Add a script\n', { 'contrib/tags.py': 'size=16\n' });
  const PATH = (await sandbox.git('--exec-path')).trim();
  const words = ['check', '--profile=gcc', '--only=conventions'];
  const { status, stdout } = await sandbox.gnit(words, { env: { PATH } });
  t.is(status, 0);
  t.regex(stdout, /Python files were not checked: flake8 is not installed/);
});

test('another patch of a series may bring the manual, the generated file or the test', async (t) => {
  const sandbox = await Sandbox.repository(t, base);
  await sandbox.commit('Fix it [PR12345]\n', {
    'gcc/common.opt': base['gcc/common.opt'] + option('flate') + option('fnever'),
    'gcc/configure.ac': 'tags=yes\n',
    'gcc/tags.cc': 'int tags;\n',
  });
  await sandbox.commit('Catch up\n', {
    'gcc/doc/invoke.texi': '@item -flate\n',
    'gcc/configure': 'tags=yes\n',
  });
  await sandbox.commit('Test it\n', { 'gcc/testsuite/gcc.dg/pr12345.c': 'int tags;\n' });
  t.is((await check(sandbox, 'HEAD~2')).found[0].length, 4);
  const { found } = await check(sandbox, 'HEAD~3..');
  matches(t, found.flat(), [/docs\/option .*-fnever/], 'series');
  await sandbox.git('format-patch', '--output-directory=../mails', 'HEAD~3');
  await sandbox.git('reset', '--hard', 'HEAD~3');
  const { stdout } = await sandbox.gnit(['attach', '--only=conventions', '../mails']);
  t.deepEqual(stdout.match(/\d warnings?|\d notes?/g), ['1 warning']);
});

test('the test of another bug does not count for a fix', async (t) => {
  const sandbox = await Sandbox.repository(t, base);
  await sandbox.commit('Fix it [PR12345]\n', { 'gcc/tags.cc': 'int tags;\n' });
  await sandbox.commit('Test more\n', { 'gcc/testsuite/gcc.dg/pr123456.c': 'int tags;\n' });
  matches(t, (await check(sandbox, 'HEAD~2..')).found.flat(), [/missing-test/], 'series');
});

test('a comment on the line above silences a rule about the whole patch', async (t) => {
  const sandbox = await Sandbox.repository(t, base);
  const silenced = `\n; gnit-ignore-next-line docs/option${option('flate')}`;
  await sandbox.commit('Add it\n', { 'gcc/common.opt': base['gcc/common.opt'] + silenced });
  t.deepEqual((await check(sandbox)).found, [[]]);
});
