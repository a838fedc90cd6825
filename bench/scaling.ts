// How compile time grows when one function of each shape becomes ten times longer.
//   npx tsx bench/scaling.ts [LENGTH [FLAGS]]
import { tuneEngineForCompiler } from '../checks/toolchain/engine.js';
import { ourAssembly } from '../fixtures/support/cross.js';

const [length = '1000', flags = '-O2'] = process.argv.slice(2);

/** Statement number `n` of each shape. */
const SHAPES: Readonly<Record<string, (n: number) => string>> = {
  arithmetic: (n) => `x = x * ${n} + (y >> ${n % 31}); y ^= x + p[${n % 50}];`,
  calls: (n) => `x += g (y, ${n}); p[${n}] = x;`,
  branches: (n) => `if (p[${n}] > x) y += g (x, ${n}); else x ^= y;`,
  exits: (n) => `if (p[${n}] == x + ${n}) { y = ${n}; goto out; }`,
  loops: (n) => `for (int i = 0; i < y; i++) p[i + ${n % 9}] += x + ${n};`,
  cases: (n) => `case ${n}: x += y * ${n}; goto again;`,
  variables: (n) => `int v${n} = g (x, ${n}); x += v${n >> 1};`,
};

function seconds(shape: string, count: number): number {
  const lines = Array.from({ length: count }, (_, n) => SHAPES[shape](n)).join('\n');
  const body = shape === 'cases' ? `again: switch (*p++) { ${lines} }` : lines;
  const text = `int g (int, int); int f (int *p, int x, int y) { ${body} out: return x + y; }`;
  const start = process.cpuUsage();
  ourAssembly({ file: 'long.c', text }, flags.split(' '));
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

tuneEngineForCompiler();
for (const shape of Object.keys(SHAPES)) {
  // The first run warms the engine up.
  const [, short, long] = [1, 1, 10].map((factor) => seconds(shape, factor * Number(length)));
  const times = `${short.toFixed(2)} s, then ${long.toFixed(2)} s`;
  process.stdout.write(`${shape.padEnd(12)}${times}: ${(long / short).toFixed(1)} times\n`);
}
