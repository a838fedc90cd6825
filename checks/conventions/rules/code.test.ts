// The hard cases of the style/ and c++/ rules. Their plain cases are their examples.

import test from 'ava';
import { findingsOf, fixed } from '../../../fixtures/support/conventions.js';

const inFunction = (text) => `/* Work.  */\n\nvoid\nwork ()\n{\n  ${text}\n}\n`;
const inClass = (text) => `class pool\n{\npublic:\n  ${text}\n};\n`;
const md = 'gcc/config/arm/memory.md';

async function serious(text, path) {
  const findings = await findingsOf(`${text.trimEnd()}\n`, { path });
  return findings.filter(({ severity }) => severity !== 'note').map(({ rule }) => rule);
}

const rightStatements = [
  'n = a * b + (c) - 1 + sizeof (int) * 2 - -d;',
  'f ("a,b(c)  !  x", \',\', R"(p+q)"); /* f(a,b) + */',
  'hash_map<tree, vec<rtx *>> *map = as_a <map_type *> (p);',
  'for (;;)\n    f (a[i], (int) -x, *p++, &q->r, a ?: b);',
  'for (int i = n; i-- > 0; )\n    ;',
  'int (*hook) (void *, const char *const *) = NULL;',
  'auto less = [&] (auto &&a, const T &b) { return a < b; };',
  'sort (a,\n\t[] (int n)\n\t{\n\t  return n;\n\t}, b);',
  'point p = { .x = 1, .y = -1 };',
  'do\n    {\n      f ();\n      g ();\n    }\n  while (n--);',
  'if (a)\n    {\n      if (b)\n\tf ();\n    }\n  else if (c)\n    {\n      /* Why.  */\n      g ();\n    }',
  'switch (n)\n    {\n    case -1:\n    default:\n      break;\n    }',
  'DECLARE (put, (size_t size, FILE *stream));',
  'FOR_EACH_BB_FN (bb, fun)\n    f (bb);',
  'int index = f (table.abort (), index (n));',
  'f (/*strict=*/false, STRINGIFY (a-b));',
];

const rightFiles = [
  ...rightStatements.map(inFunction),
  '#define TWICE(x) ((x) * 2)\n#define ONE (1)\n#define RUN(x) do { x; } while (0)',
  '#define NOTE .section .note.GNU-stack,"",%progbits',
  '#if __has_include (<sys/some-file.h>)\n#include <sys/some-file.h>\n#error do-not,go on\n#endif',
  'static GTY((length("n"))) tree *cache;\nconst char *name = N_("name");',
  '/* Use it, i.e. Call F, e.g. Foo by J. Doe.  See 1. Then stop.\n   +---+         +---+\n   Done.  */',
  'template <typename T, template <typename> class Box = vec>\nstruct is_small : bool_type<(sizeof (T) < 8)> {};',
  'namespace a { namespace b {\nint n;\n} }',
  '#if CHECKING_P\nbool known = dynamic_cast<leaf *> (node);\n#endif',
  inClass(
    'bool operator< (const pool &) const;\n  void *operator new (size_t);\n  int size () const { return m_size; }',
  ),
  'class node\n{\npublic:\n  virtual void dump () = 0;\nprotected:\n  ~node ();\n  static const int limit = 3;\n};',
];

for (const text of rightFiles) {
  test(`finds nothing in ${JSON.stringify(text)}`, async (t) =>
    t.deepEqual(await serious(text), []));
}

const repairs = [
  ['n = a*b;', 'n = a * b;'],
  ['tree* p = &x;', 'tree *p = &x;'],
  ['const char* const* p;', 'const char *const *p;'],
  ['if(a<b&&! c)\n    f (x>y);', 'if (a < b && !c)\n    f (x > y);'],
  ['n = (tree)x->y - - z;', 'n = (tree) x->y - -z;'],
  ['n = - - z;', 'n = - -z;'],
  ['n = a?b:c;', 'n = a ? b : c;'],
  ['n = static_cast<int>(x);', 'n = static_cast<int> (x);'],
  ['n = (a &&\n       b &&\n       c);', 'n = (a\n       && b\n       && c);'],
  ['f (a,\n         b);', 'f (a,\n\t b);'],
];

for (const [wrong, right] of repairs) {
  test(`repairs ${JSON.stringify(wrong)}`, async (t) =>
    t.is(await fixed(inFunction(wrong)), inFunction(right)));
}

const faults = [
  ['style/brace-placement', '#define M(x) \\\n  if (x) { \\\n    f (); \\\n  }'],
  ['style/function-comment', 'namespace {\nstatic int\nfresh ()\n{\n  return 0;\n}\n}'],
  ['style/indentation', inFunction('f ();\n    while (n)\n      g ();')],
  ['style/call-space', '#define ROW(a) \\\n  FULL_ROW(a, 0)\nROW(one)', 'gcc/example.def'],
  ['c++/namespace-layout', 'namespace ana {\n  int depth;\n}'],
  ['c++/extern-c-layout', 'extern "C" {\n  int depth;\n}'],
  ['c++/colon-placement', 'pool::pool ()\n: m_a (0),\n      m_b (0)\n{\n}'],
  ['c++/class-indentation', 'class pool\n{\n  int m_size; };'],
  ['c++/lambda-brace', inFunction('auto f = [&] ()\n  {\n    g ();\n  };')],
  ['c++/exceptions', inClass('void clear () throw ();')],
  ['c++/iostream', '#include <iostream>'],
  ['c++/rtti', '#if CHECKING_P\n#endif\nbool same = typeid (a) == b;'],
  ['c++/using-in-header', 'namespace ana {\nusing std::move;\n}', 'gcc/example.h'],
  ['style/sentence-spacing', 'It is on by default. Use it with care.', 'gcc/doc/example.texi'],
];

for (const [rule, text, path] of faults) {
  test(`${rule} alone finds ${JSON.stringify(text)}`, async (t) =>
    t.deepEqual(await serious(text, path), [rule]));
}

test('a header may have aliases, and `using` inside a class', async (t) => {
  t.deepEqual(
    await serious(`using list = vec<int>;\n${inClass('using base::clear;')}`, 'gcc/example.h'),
    [],
  );
});

test('in a machine description, conditions and blocks are C, and templates and iterators stay', async (t) => {
  const pattern = (condition, statement) => `(define_insn "load<mode>"
  [(set (match_operand:GPR 0 "register_operand" "=r,r")
\t(match_operand:GPR 1 "memory_operand" "m,o"))]
  "${condition}"
  "@
   {ldw|ldws} %0,0(%1)
   ld        %0,%1")

(define_expand "store<mode>"
  [(const_int 0)]
  "TARGET_WIDE && reload_completed"
{
  ${statement}
})
`;
  const right = pattern(
    'TARGET_WIDE\n   && fits (<MODE>mode)',
    'emit (gen_<code><mode>3 (n ? <GPR:MODE>mode : a, b));',
  );
  const wrong = pattern(
    'TARGET_WIDE &&\n   fits(<MODE>mode)',
    'emit (gen_<code><mode>3(n? <GPR:MODE>mode: a,b));',
  );
  t.deepEqual(await findingsOf(right, { path: md }), []);
  t.is(await fixed(wrong, { path: md }), right);
});

// What a maintainer asked to change in one review of a sanitizer patch, in words of our own.
const hook = (text) => `DEFHOOK\n(slot_size,\n "${text}",\n int, (), default_slot_size)\n`;
const reviewNits = [
  ['spelling/its', "/* If a slot is wide then it's value in the table spans two rows.  */"],
  ['spelling/american', '/* Two slots that are neighbours share a row.  */'],
  ['spelling/american', '/* Nothing is stored until the table has been initialised.  */'],
  ['spelling/american', hook('Slots that are neighbours in memory share a row.'), 'gcc/target.def'],
  [
    'texinfo/metavariable',
    hook('If a slot is X bytes long, then return the value Y for it.'),
    'gcc/target.def',
  ],
  [
    'texinfo/code',
    hook('The result must be able to get put into a slot with force_operand.'),
    'gcc/target.def',
  ],
  ['style/unary-operator-space', inFunction('if (! table)\n    return;')],
  [
    'style/single-statement-braces',
    inFunction('if (!table)\n    {\n      table\n\t= make (size);\n    }'),
  ],
  ['style/trailing-operator', inFunction('return table ?\n    first (table)\n    : NULL;')],
  ['style/conditional-parentheses', inFunction('return table ?\n    first (table)\n    : NULL;')],
  [
    'style/conditional-parentheses',
    inFunction('size = (kind == WIDE)\n    ? wide (a) : narrow (a);'),
  ],
  [
    'style/conditional-parentheses',
    inFunction('base = wide_p ()\n    ? wide_base ()\n    : base;'),
  ],
  ['style/cast-space', inFunction('size = MAX (size, ((unsigned)SLOT_SIZE) * UNIT);')],
];

for (const [rule, text, path] of reviewNits) {
  test(`${rule} has the reviewer's nit in ${JSON.stringify(text)}`, async (t) => {
    const findings = await findingsOf(`${text.trimEnd()}\n`, { path });
    t.true(findings.some((finding) => finding.rule === rule));
  });
}
