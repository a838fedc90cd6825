// Checks and fixes odd inputs of a quarter and of a whole megabyte. Linear time makes the second
// take four times as long, and quadratic time sixteen.
//
//   npx tsx bench/conventions/growth.ts [NAME]

import { findingsOf, fixed } from '../../fixtures/support/conventions.js';
import { print } from './corpus.js';

const megabyte = 2 ** 20;

/** Each string is there once, and each list of one string repeats it to fill the file. */
type Shape = readonly (string | readonly [string])[];

const inFunction = (...shape: Shape): Shape => ['void\nf ()\n{\n  ', ...shape, ';\n}\n'];
const inClass = (...shape: Shape): Shape => ['class c\n{\n', ...shape, '};\n'];

const code: Readonly<Record<string, Shape>> = {
  'one line of calls': inFunction(['g(a,b);']),
  'one line of operators': inFunction(['a*b+c<d&&! e?f:']),
  'one line of blanks': [[' \t'], ['x (y); '], '\n'],
  'one line of braces': inFunction([' '], ['if (a) { b; } else ']),
  'one line of casts': inFunction(['(t)(u *)']),
  'one line of stars': ['int', ['* '], 'p;\n'],
  'one line of tables': inFunction(['g  ( 1  , 2 ) ']),
  'one line of comments': [['/* A b c. Go on. */ '], '\n'],
  'one comment': ['/* ', ["It's a colour. The front-end i.e. "], '*/\n'],
  'one word': ['/* ', ['a'], '. B */ int ', ['aB'], ';\n'],
  'one message': inFunction('error ("', ["Bad `x' -foo "], '")'),
  'one macro': ['#define m(a) ', ['if (a) { a.b, c } '], '\n'],
  'one scope': inFunction(['a::'], ['b * ']),
  'nested parentheses': inFunction(['g(a * '], [')']),
  'nested blocks': inFunction(['if (a)\n{\n'], ['}\n']),
  'nested lambdas': inFunction(['g ([](int a)\n{\n'], ['});\n']),
  'nested conditionals': inFunction(['a ?\n'], ['b :\n']),
  'nested templates': [['template <class a, '], ['> '], 'class b;\n'],
  'nested classes': [['class a {\n virtual int b (int = 0);\n'], ['};\n']],
  'nested namespaces': [['namespace a\n{\n'], ['}\n']],
  'nested directives': [['#if CHECKING_P\ntypeid (a);\n'], ['#endif\n']],
  'unclosed brackets': [['([{<']],
  'many members': inClass(['  c (int a) :\n b (a) {}\n  int n;\n']),
  'many functions': [['int\nf (a)\n{\n}\n']],
  'many prototypes': [['int f (a) b;\n']],
};

const inputs: readonly (readonly [string, string, Shape])[] = [
  ...Object.entries(code).map(([name, shape]) => [name, 'gcc/example.cc', shape] as const),
  ['unclosed md blocks', 'gcc/config/a/a.md', [['{\n"a &&\n']]],
  ['one line of RTL', 'gcc/config/a/a.md', [['(set (a "b")         '], '\n']],
  [
    'one line of a manual',
    'gcc/doc/invoke.texi',
    [['The "front-end" e.g. @code{a}. It... '], '\n'],
  ],
  [
    'one line of a test',
    'gcc/testsuite/gcc.dg/a.c',
    ['/* ', ['{dg-do run} { dg-eror "a" } '], '*/\n'],
  ],
];

function fill(shape: Shape, size: number): string {
  const period = shape.reduce(
    (sum, part) => sum + (typeof part === 'string' ? 0 : part[0].length),
    0,
  );
  const count = Math.floor(size / period);
  return shape.map((part) => (typeof part === 'string' ? part : part[0].repeat(count))).join('');
}

async function processorSeconds(path: string, text: string): Promise<number> {
  const start = process.cpuUsage();
  await findingsOf(text, { path });
  await fixed(text, { path });
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

for (const [name, path, shape] of inputs) {
  if (!name.includes(process.argv[2] ?? '')) continue;
  const quarter = await processorSeconds(path, fill(shape, megabyte / 4));
  const whole = await processorSeconds(path, fill(shape, megabyte));
  print(
    `${name}: ${quarter.toFixed(2)} s, ${whole.toFixed(2)} s, ratio ${(whole / quarter).toFixed(1)}`,
  );
  if (whole > 8 * quarter && whole > 1) process.exitCode = 1;
}
