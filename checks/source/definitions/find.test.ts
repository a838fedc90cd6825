import test from 'ava';
import { makePatch } from '../../../fixtures/support/patches.js';
import { touchedFile } from '../../changelog/generate/touches.js';

/** The names that a patch touches which turns each `OLD` in a file into `NEW`. */
async function namesIn(path, text, { trees = true, profile = 'gcc' } = {}) {
  const after = { [path]: text.replaceAll('OLD', 'NEW') };
  const patch = makePatch({ before: { [path]: text }, after, trees });
  return (await touchedFile(patch, patch.files[0], profile)).touches.map(({ name }) => name);
}

const filler = (line) => `${line}\n`.repeat(8);

/** What must be found from the whole file, and from its hunks alone as well. */
const anywhere = [
  ['gcc/a.h', '#if A \\\n  && OLD\n# define HAVE_A 1\n#endif\n', ['HAVE_A']],
  ['gcc/a.cc', `void\nfirst ()\n{\n${filler('  a ();')}  OLD;\n}\n`, ['first']],
  [
    'gcc/a.cc',
    `void\nfirst ()\n{\n${filler('  a ();')}}\n\n/* OLD.  */\n\nvoid\nsecond ()\n{\n}\n`,
    ['second'],
  ],
  [
    'gcc/a.cc',
    `template <typename T>\nbool\nset<T>::operator== (T t)\n{\n${filler('  a ();')}  OLD;\n}\n`,
    ['set::operator=='],
  ],
  [
    'gcc/a.h',
    `class box\n{\n${filler('  void other ();')}  int size (OLD) const;\n  OLD m_data;\n};\n`,
    ['box::size', 'box::m_data'],
  ],
  ['gcc/a.h', `struct node\n{\n${filler('  int other;')}  OLD next;\n};\n`, ['struct node']],
  [
    'gcc/a.h',
    'enum color { red, OLD };\n#define LIMIT(x) \\\n  OLD\nextern OLD count;\n',
    ['enum color', 'LIMIT', 'count'],
  ],
  ['gcc/a.h', `void\nfirst ()\n{\n}\n${filler('')}#include "OLD.h"\n`, []],
  [
    'gcc/a.cc',
    'const int table[] =\n{\n#define ROW(x) OLD,\n#include "a.def"\n#undef ROW\n};\n',
    ['table'],
  ],
  [
    'gcc/a.def',
    'DEFTIMEVAR (TV_A, "a")\nDEFTIMEVAR (TV_B, "OLD")\nCORE ("big-1", big1, OLD)\n',
    ['TV_B', 'big-1'],
  ],
  ['gcc/a.def', 'MODE (INT, 1)\nMODE (INT, 2)\nMODE (INT, 4)\nMODE (INT, OLD)\n', ['MODE']],
  [
    'gcc/config/a/a.md',
    '(define_insn "*add<mode>3"\n  [(OLD)])\n\n;; OLD\n(define_mode_iterator GPR [SI])\n',
    ['*add<mode>3', 'GPR'],
  ],
  [
    'gcc/config/a/a.md',
    '(define_c_enum "unspec" [\n  UNSPEC_A ;; OLD\n  UNSPEC_B\n])\n',
    ['UNSPEC_A'],
  ],
  [
    'gcc/match.pd',
    '/* Fold X & X -> X.  */\n(simplify\n (OLD @0 @0))\n\n(match (nop_p @0)\n (OLD))\n',
    ['X & X -> X', 'nop_p'],
  ],
  [
    'gcc/a.opt',
    'fone\nCommon\nOLD.\n\n-param=depth=\nCommon OLD\n\nVariable\nOLD flag_x = 1\n',
    ['fone', 'depth', 'flag_x'],
  ],
  [
    'gcc/doc/a.texi',
    '@node One, Two\nOLD\n@defmac LIMIT (x)\nOLD\n@end defmac\n',
    ['One', 'LIMIT'],
  ],
  [
    'libgomp/a.f90',
    'module m\ncontains\n  pure integer function f (x)\n    f = OLD\n  end function\nend module\n',
    ['f'],
  ],
  [
    'contrib/a.py',
    'LIMIT = OLD\n\nclass Log:\n    def add(self):\n        return OLD\n',
    ['LIMIT', 'Log.add'],
  ],
  ['contrib/a.py', `def main():\n${filler('    a()')}    OLD\n`, ['main']],
  ['gcc/testsuite/lib/a.exp', `proc check_a { } {\n${filler('    a')}    OLD\n}\n`, ['check_a']],
  [
    'gcc/Makefile.in',
    `OBJS = \\\n${filler('\ta.o \\')}\tOLD.o\n\nall: a\n\tOLD\n`,
    ['OBJS', 'all'],
  ],
  ['config/a.m4', 'AC_DEFUN([GCC_A], [\n  case x in a) OLD;; esac\n])\nOLD\n', ['GCC_A']],
  ['gcc/configure.ac', 'AC_ARG_ENABLE(plugin,\n[OLD])\n', ['--enable-plugin']],
  ['gcc/config.gcc', 'case $target in\narm*-*-* | b-*)\n\tOLD\n\t;;\nesac\nOLD\n', ['arm*-*-*']],
  ['gcc/testsuite/gcc.dg/a.c', 'int\nmain ()\n{\n  OLD;\n}\n', []],
];

/** A hunk does not show enough for these. */
const inWholeFiles = [
  [
    'gcc/a.h',
    `namespace n {\nclass a\n{\npublic:\n  int f ()\n  {\n${filler('    g ();')}    OLD;\n  }\n};\n}\n`,
    ['a::f'],
  ],
  ['gcc/a.h', `#define NAMES \\\n${filler('  "a", \\')}  OLD\n`, ['NAMES']],
  ['gcc/config/a/a.md', `(define_expand "movsi"\n${filler('  ""')}  OLD)\n`, ['movsi']],
  ['gcc/doc/a.texi', `@node Options\n${filler('Text.')}OLD\n`, ['Options']],
  [
    'gcc/ada/a.adb',
    `package body A is\n   procedure Outer is\n      function Inner return T is\n      begin\n${filler('         null;')}         OLD;\n      end Inner;\n   begin\n      OLD;\n   end Outer;\nend A;\n`,
    ['Inner', 'Outer'],
  ],
  [
    'gcc/ada/a.ads',
    'package A is\n   procedure P (X : T;\n                Y : T);\n   --  OLD\n\n   type R is record\n      F : OLD;\n   end record;\nend A;\n',
    ['P', 'R'],
  ],
  ['contrib/a.py', 'def usage():\n    print("""\nclass Fake:\nOLD\n""")\n', ['usage']],
];

for (const [index, [path, text, names]] of [...anywhere, ...inWholeFiles].entries()) {
  test(`${index}: ${path} gives ${names.join(', ') || 'no name'}`, async (t) => {
    t.deepEqual(await namesIn(path, text), names);
    if (index < anywhere.length) t.deepEqual(await namesIn(path, text, { trees: false }), names);
  });
}

test('under gnu, module descriptions and tests have names', async (t) => {
  const gnu = { profile: 'gnu' };
  t.deepEqual(await namesIn('modules/a', 'Files:\na.c\n\nDepends-on:\nOLD\n', gnu), ['Depends-on']);
  t.deepEqual(await namesIn('tests/a.c', 'int\nmain ()\n{\n  OLD;\n}\n', gnu), ['main']);
});
