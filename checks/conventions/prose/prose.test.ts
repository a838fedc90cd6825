import test from 'ava';
import { findingsOf, fixed } from '../../../fixtures/support/conventions.js';

const families = /^(?:spelling|diagnostics|texinfo)\//;
const manual = 'gcc/doc/extend.texi';
const hooks = 'gcc/target.def';

/** `rule: message` for each finding of the prose rules that is no mere note. */
async function said(sample, path?, options = {}) {
  return (await findingsOf(sample, { path, ...options }))
    .filter(({ rule, severity }) => families.test(rule) && severity !== 'note')
    .map(({ rule, message }) => `${rule}: ${message}`);
}

const comment = (text) => `/* ${text}  */\n`;
const hook = (...lines) =>
  `DEFHOOK\n(pool_size,\n "${lines.join('\\n\\\n')}",\n int, (int count), NULL)\n`;

/** The wrong and the right spelling of each row of the conventions' table, in a sentence. */
const table = `
  The [colour|color] is [normalised|normalized].
  This needs a [32 bit|32-bit] register.
  Names are [alpha numeric|alphanumeric].
  Ask the [backend|back end] for it, or the [back-end|back end].
  Call the [back end|back-end] hook and the [backend|back-end] code.
  Pack a [bit field|bit-field] and two [bitfields|bit-fields].
  Expand a [builtin|built-in] function.
  This is a [bugfix|bug fix] for the [bug fix|bug-fix] release.
  Tune for [coldfire|ColdFire] and [Coldfire|ColdFire].
  Parse a [command line|command-line] option.
  This reduces [compile time|compilation time].
  Fold a [compile time|compile-time] constant at [compile-time|compile time].
  It is [dependant|dependent] on a [dependance|dependence] or a [dependancy|dependency].
  This is an [enumeral|enumerated] type.
  Emit the [prolog|prologue] and the [epilog|epilogue].
  This improves [run time|execution time].
  Print the [filename|file name].
  Load a [floating point|floating-point] value.
  The [frontend|front end] has a [front end|front-end] hook.
  Build for [Linux/GNU|GNU/Linux].
  Apply a [link time|link-time] check at [link-time|link time].
  Turn [lower case|lowercase] into [upper-case|uppercase].
  Tune for [H8/S|H8S], [Mips|MIPS] and [powerPC|PowerPC].
  It is [non-zero|nonzero] or [non zero|nonzero].
  Append a [zero character|null character].
  Parse [Objective C|Objective-C] as [GNU CC|GCC] did.
  It came from [RedHat|Red Hat].
  The [return-type|return type] is that of the [return-value|return value].
  Do a [runtime|run-time] check at [runtime|run time].
  Link the [run-time|runtime] library.
  Tune for [Sparc|SPARC], [Vax|VAX], [vaxen|VAXen] and [microVAX|MicroVAX].
  Copy it to [it's|its] final place, since [its|it's] not [it's|its] first operand.
  Add a [test case|testcase] to the [test-suite|testsuite].`;

test('the terminology table is repaired in Texinfo and Markdown', async (t) => {
  for (const row of table.trim().split(/\n +/)) {
    const [wrong, right] = ['$1', '$2'].map(
      (side) => `${row.replace(/\[(.*?)\|(.*?)\]/g, side)}\n`,
    );
    for (const path of [manual, 'README.md']) {
      const settings = { rules: { 'texinfo/sentence-end': 'off' } };
      t.is(await fixed(wrong, { path, settings }), right);
      t.deepEqual(await said(right, path), []);
    }
  }
});

test('where the meaning decides, the finding is a note without a fix', async (t) => {
  const findings = await findingsOf(comment('It runs on Linux and on Windows, as Open Source.'));
  t.deepEqual(
    findings.map(({ severity, fix }) => [severity, fix]),
    Array(3).fill(['note', undefined]),
  );
});

test('spelling is checked wherever there is English', async (t) => {
  const samples = {
    'gcc/tags.cc': 'void\nf ()\n{\n  error_at (loc, "bad "\n\t    "colour");\n}\n',
    'gcc/tags.h': '// The colour of a tag.\n',
    'gcc/config/toy/toy.md': ';; The colour of a tag.\n',
    'gcc/common.opt': 'ftags\nCommon\nGive each tag a colour.\n',
    'gcc/Makefile.in': '# The colour of a tag.\n',
    'libgfortran/tags.f90': '! The colour of a tag.\n',
    'gcc/rust/README.md': '- The *colour* of a tag.\n',
    [manual]: '@itemize\n@item The @emph{colour} of a tag.\n@end itemize\n',
    [hooks]: hook('Return the', 'colour of a tag.'),
  };
  for (const [path, text] of Object.entries(samples)) {
    t.deepEqual(await said(text, path), ["spelling/american: write 'color', not 'colour'"], path);
  }
});

test('code, names and sound English are left alone', async (t) => {
  const comments = [
    'See set_colour, colour.cc, -fcolour, --no-colour, Colour::red and colour ().',
    'See https://example.com/colour or "colour", for COLOUR.',
    'We exercise, promise and otherwise advertise four bitwise analyses.',
    'The back end of the queue, the run time and the runtime are fine.',
    'Swap the low 64 bit with the rest; fill a 3 bit field.',
    'Only test cases where the upper case label is known.',
    "If it's loop invariant or it's callee allocated, it's truncation.",
    "Whatever it points to it's safe, and its not-taken edge is cold.",
    "It's target specific, and it's output unless it's address taken.",
    'Match powerpc-ibm-aix and config/sparc, or one of arm, mips, sh.',
  ];
  for (const text of comments) t.deepEqual(await said(comment(text)), [], text);
  const files = [
    ['gcc/tags.cc', '/* Free filename.  */\nchar *filename = "colour";\n'],
    ['README.md', 'Use `colour`.\n\n```\nthe colour\n```\n\n    the colour\n\n[x](colour)\n'],
    [
      manual,
      '@code{colour} and @samp{NULL "a" ... -1}\n\n@example\ncolour -O2 NULL\n@end example\n',
    ],
    [manual, '@c The colour of "NULL"...\n@node Tags\n@section @code{TAG} --- Get a tag\n'],
    ['gcc/testsuite/gcc.dg/tag.c', comment('The colour.')],
    ['libsanitizer/asan/tag.cpp', comment('The colour.')],
    ['gcc/doc/tm.texi', 'The colour is NULL.\n'],
  ];
  for (const [path, text] of files) t.deepEqual(await said(text, path), [], text);
});

test('what a maintainer sends back in comments and hook texts', async (t) => {
  const text =
    "If a slot is used then it's tag is initialised, as\n   its neighbours need a 64 bit pointer.";
  t.deepEqual(await said(comment(text)), [
    "spelling/its: write 'its', not 'it's'",
    "spelling/american: write 'initialized', not 'initialised'",
    "spelling/american: write 'neighbors', not 'neighbours'",
    "spelling/hyphenation: write '64-bit', not '64 bit'",
  ]);
  const sample = hook(
    'I.e. a pool of X bytes and its neighbours take X/Y pages,',
    'if the backend architecture can pass COUNT to expand_pool.',
  );
  t.deepEqual(await said(sample, hooks), [
    "texinfo/abbreviation: follow 'I.e.' with @: or a comma",
    'texinfo/metavariable: write @var{x}, not X',
    "spelling/american: write 'neighbors', not 'neighbours'",
    'texinfo/metavariable: write @var{y}, not Y',
    "spelling/hyphenation: write 'back-end', not 'backend'",
    'texinfo/metavariable: write @var{count}, not COUNT',
    'texinfo/code: write @code{expand_pool}, not expand_pool',
  ]);
});

test('text that tests or tm.texi repeat is reported, but not repaired', async (t) => {
  for (const [path, text] of [
    [hooks, hook('Return NULL for a colour.')],
    ['gcc/tags.cc', 'error_at (loc, "bad colour");\n'],
  ]) {
    t.not((await said(text, path)).length, 0);
    t.is(await fixed(text, { path }), text);
  }
});

test('only added lines count, with the whole file or a bare hunk', async (t) => {
  const filler = Array(8).fill('This line says nothing at all.');
  const change = (path, make) => ({
    before: { [path]: make([...filler, 'The old colour stays.', ...filler]) },
    after: { [path]: make([...filler, 'The old colour stays.', 'It has a neighbour.', ...filler]) },
  });
  const samples = [
    change(manual, (lines) => `${lines.join('\n')}\n`),
    change(hooks, (lines) => hook(...lines)),
    change('gcc/tags.cc', (lines) => comment(lines.join('\n   '))),
  ];
  for (const sample of samples) {
    for (const bare of [false, true]) {
      const expected = ["spelling/american: write 'neighbor', not 'neighbour'"];
      t.deepEqual(await said(sample, undefined, { bare }), expected);
    }
  }
});

test('a diagnostic is judged as a whole, by the habits of its place', async (t) => {
  const rulesFor = async (call, path) =>
    (await said(`${call};\n`, path)).map((line) => line.split(':')[0]);
  const cases = [
    [
      'warning_at (loc, OPT_Wtags,\n "tag %qs is "\n "unused.", f (a, b))',
      ['diagnostics/final-stop'],
    ],
    ['error_at (loc, wide ? G_("Too wide") : G_("too narrow"))', ['diagnostics/capital']],
    ['error_n (loc, n, "%d tag", "%d `tags\'", n)', ['diagnostics/quotes']],
    ['inform (loc, "use %<-ftags here")', ['diagnostics/quotes']],
    ["error_at (loc, \"RVV can%'t use %<a.%> or %<'b'%>, etc.\")", []],
    ['error_at (loc, "Fortran tags are %<Bad_tag%>...")', []],
    ['reader.error ("Bad tag.")', []],
    ['fprintf (dump_file, "Bad tag \'%s\'.\\n", name)', []],
    ['gfc_error ("Bad tag at %L")', [], 'gcc/fortran/tags.cc'],
    ['error ("bad tag `%s\'", name)', [], 'gcc/gentags.cc'],
    ['cpp_error (reader, CPP_DL_ERROR, "bad \\"%s\\"", name)', [], 'gcc/c-family/c-lex.cc'],
  ];
  for (const [call, rules, path] of cases) t.deepEqual(await rulesFor(call, path), rules, call);
  t.deepEqual(
    await said('error (0, 0, _("Bad tag \'%s\'"), name);\n', 'src/tag.c', { profile: 'gnu' }),
    ["diagnostics/capital: start the diagnostic in lowercase: 'bad', not 'Bad'"],
  );
});
