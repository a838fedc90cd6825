import test from 'ava';
import { outline } from './outline.js';

const names = (text, options) =>
  outline(text, options).map(({ kind, qualifiedName }) => `${kind} ${qualifiedName}`);

const cases = {
  'static int\nadd (int a, int b)\n{\n  if (a) { int c; }\n}': ['function add'],
  'int\nold (a, b)\n     int a;\n     char *b;\n{\n}\nint after;': [
    'function old',
    'variable after',
  ],
  'extern void warn (const char *, ...) ATTRIBUTE_PRINTF (1, 2);': ['prototype warn'],
  'static void ATTRIBUTE_PRINTF (1, 2)\nwarn (const char *f, ...)\n{\n}': ['function warn'],
  'struct node *\nfirst (void)\n{\n}': ['function first'],
  'int\n(isblank) (int c)\n{\n}': ['function isblank'],
  'void (*handler (int signal)) (int)\n{\n}': ['function handler'],
  'static void (*hook) (int) = 0;': ['variable hook'],
  'typedef int (*compare) (void *, void *);': ['alias compare'],
  'using map = hash_map<int, vec<tree>>;\nusing std::move;\nstruct forward;': ['alias map'],
  'static GTY(()) tree cache[N];': ['variable cache'],
  'const struct entry table[] = { { 1, f (2) }, { 3 } };': ['variable table'],
  'struct GTY((chain_next ("%h.n"))) item { int n : 3; };': ['struct item', 'variable item::n'],
  'typedef struct { int x; } point;': ['struct point', 'variable point::x'],
  'enum class color : int { red = f (1) };': ['enum color'],
  'template <typename T, int N = 1>\nbool\nset<T, N>::has (T t) const\n{\n}': ['function set::has'],
  'template <>\nvoid\ndump<int> (int)\n{\n}': ['function dump'],
  'box::box (int n)\n: m_n (n), m_v {1}\n{\n}\nbox::~box ()\n{\n}': [
    'function box::box',
    'function box::~box',
  ],
  'bool\noperator< (a x, a y)\n{\n}\nbox &\nbox::operator= (box &&)\n{\n}': [
    'function operator<',
    'function box::operator=',
  ],
  'namespace n {\nclass c final : public b<int>\n{\npublic:\n  int operator() (int) { }\n  operator const char * ();\n  struct d { };\n};\n}':
    ['class c', 'function c::operator()', 'prototype c::operator const char*', 'struct c::d'],
  'extern "C" {\nint f (void);\n}': ['prototype f'],
  '#define MAX(a, b) \\\n  ((a) > (b) ? a : b)': ['macro MAX'],
  'DEFTIMEVAR (TV_A, "a")\nDEFTIMEVAR (TV_B, "b")\n': ['expansion TV_A', 'expansion TV_B'],
  'DEFUN ("car", Fcar, 1)\n  (object list)\n{\n}': ['function Fcar'],
  'TEST (parses)\n{\n}': ['function parses'],
  '#if A\nint f (int a) {\n#else\nint f (long a) {\n#endif\n}\nint g;': [
    'function f',
    'variable g',
  ],
  'const char *s = R"x(\n}\nint no;)x";\n/* int no; */ char c = \'}\';': [
    'variable s',
    'variable c',
  ],
};

for (const [text, expected] of Object.entries(cases)) {
  test(`outlines ${JSON.stringify(text)}`, (t) => t.deepEqual(names(text), expected));
}

test('a range begins at the leading comment, but not at a trailing one or the license', (t) => {
  const text =
    '/* Copyright.  */\nint a; /* A.  */\nint b;\n\n/* One.\n   Two.  */\n\nvoid\nf ()\n{\n}\n';
  const ranges = outline(text).map(({ firstLine, line, lastLine }) => [firstLine, line, lastLine]);
  t.deepEqual(ranges, [
    [2, 2, 2],
    [3, 3, 3],
    [5, 8, 11],
  ]);
});

test('a fragment may begin inside a function and end inside another', (t) => {
  const text = '  int local = g (1);\n  h (local);\n}\n\nvoid\nnext (void)\n{\n  int other;\n';
  t.like(outline(text, { fragment: true }), [{ name: 'next', line: 5, lastLine: 8 }]);
  t.is(outline(text, { fragment: true }).length, 1);
});

test('`near` skips other definitions, and is not misled by a brace in a comment', (t) => {
  const text = 'void\na ()\n{\n}\nvoid\nb ()\n{\n/*\n}\n*/\n  x ();\n}\nvoid\nc ()\n{\n}\n';
  t.deepEqual(names(text, { near: [11] }), ['function b']);
});
