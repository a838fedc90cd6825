import test from 'ava';
import fc from 'fast-check';
import { memoryTree } from '../patch/memory-tree.js';
import { compareAssembly } from './compare.js';

function compare(before, after, sources = {}) {
  const tree = memoryTree(sources);
  return compareAssembly({ before, after }, { before: tree, after: tree });
}

function code(name, ...lines) {
  const frame = ['.text', `.globl ${name}`, `.type ${name}, @function`, `${name}:`];
  return [...frame, ...lines, `.size ${name}, .-${name}`, ''].join('\n');
}

function constant(label, ...lines) {
  return ['.section .rodata', '.align 3', `${label}:`, ...lines, ''].join('\n');
}

function changed({ functions, data }) {
  return [...functions, ...data].map(({ name, status }) => `${name} ${status}`);
}

function changedLines({ diff }) {
  return diff.split('\n').filter((line) => /^[-+#]/.test(line));
}

test('label numbers, comments and debug information are no change', async (t) => {
  const side = (label, line) =>
    `.file 1 "a.c"\n.ident "version ${line}"\n` +
    code(
      'f',
      `.LFB${line}:`,
      `.loc 1 ${line} 1`,
      '.cfi_startproc',
      `${label}:`,
      `bnez a0,${label}`,
    ) +
    `# line ${line}\n.section .debug_info,"",@progbits\n.4byte ${line}\n`;
  const difference = await compare(side('.L2', 4), side('.L17', 9));
  t.deepEqual(changed(difference), []);
  t.is(difference.unchangedFunctions, 1);
});

test('a branch to another of the same labels is a change', async (t) => {
  const side = (first, second) =>
    code('f', `beqz a0,${first}`, `bnez a1,${second}`, '.L1:', 'li a0,1', '.L2:', 'ret');
  t.deepEqual(changed(await compare(side('.L1', '.L2'), side('.L2', '.L1'))), ['f changed']);
});

test('a new label renames no other', async (t) => {
  const loop = (label) => [`${label}:`, 'addi a0,a0,-1', `bnez a0,${label}`, 'ret'];
  const { functions } = await compare(
    code('f', 'li a0,9', ...loop('.L2')),
    code('f', 'beqz a1,.L2', 'nop', '.L2:', 'li a0,9', ...loop('.L3')),
  );
  t.deepEqual(changedLines(functions[0]), ['+\tbeqz\ta1,.L2', '+\tnop', '+.L2:']);
  t.like(functions[0], { before: { instructions: 4 }, after: { instructions: 6 } });
});

test('a changed string belongs to the functions that use it, and to no other', async (t) => {
  const { functions, data } = await compare(
    constant('.LC0', '.string "one"') +
      constant('.LC1', '.string "kept"') +
      code('f', 'lla a0,.LC0') +
      code('g', 'lla a0,.LC1'),
    constant('.LC4', '.string "kept"') +
      constant('.LC5', '.string "two"') +
      code('f', 'lla a0,.LC5') +
      code('g', 'lla a0,.LC4'),
  );
  t.deepEqual(changed({ functions, data }), ['f changed']);
  t.regex(functions[0].diff, /^-\t\.string\t"one"$/m);
  t.regex(functions[0].diff, /^\+\t\.string\t"two"$/m);
});

test('text in a string that looks like a label is data', async (t) => {
  const side = (text) => constant('.LC0', `.string "${text}"`) + code('f', 'lla a0,.LC0');
  t.deepEqual(changed(await compare(side('.L1'), side('.L2'))), ['f changed']);
});

test('a jump table is part of its function', async (t) => {
  const side = (...targets) =>
    code(
      'f',
      'lla a5,.L4',
      'jr a5',
      constant('.L4', ...targets.map((target) => `.word ${target}-.L4`)),
      '.text',
      ...['.L5:', 'li a0,1', '.L6:', 'ret'],
    );
  t.deepEqual(changed(await compare(side('.L5', '.L6'), side('.L6', '.L5'))), ['f changed']);
});

test('a static local keeps its name when another is added before it', async (t) => {
  const counter = (user, name) =>
    `.local ${name}\n.comm ${name},4,4\n${code(user, `lw a0,${name}`)}`;
  const difference = await compare(
    counter('f', 'count.0'),
    counter('g', 'count.0') + counter('f', 'count.1'),
  );
  t.deepEqual(changed(difference), ['g added', 'count.g added']);
});

test('data, its section and its binding all count', async (t) => {
  const datum = (section, binding, value) => `${binding} n\n${section}\nn:\n.word ${value}\n`;
  const before = datum('.data', '.globl', 1);
  for (const after of [
    datum('.data', '.globl', 2),
    datum('.section .rodata', '.globl', 1),
    datum('.data', '.weak', 1),
  ]) {
    t.deepEqual(changed(await compare(before, after)), ['n changed']);
  }
});

test('data that code reaches by its offset from an anchor counts in its order', async (t) => {
  const side = (...names) =>
    code('f', 'lla a5,.LANCHOR0', 'lw a0,0(a5)') +
    `.data\n.set .LANCHOR0,. + 0\n${names.map((name) => `${name}:\n.word 1\n`).join('')}`;
  t.deepEqual(changed(await compare(side('a', 'b'), side('b', 'a'))), ['.LANCHOR.data changed']);
});

test("a function's cold part is counted with it", async (t) => {
  const side = (value) =>
    ['.text', '.type f, @function', 'f:', 'jne .L3', 'ret', '.section .text.unlikely']
      .concat('.type f.cold, @function', 'f.cold:', '.L3:', `movl $${value}, %eax`, '.text')
      .concat('.size f, .-f', '.section .text.unlikely', '.size f.cold, .-f.cold', '')
      .join('\n');
  const { functions } = await compare(side(1), side(2));
  t.like(functions, [{ name: 'f', after: { instructions: 3 } }]);
});

test('a diff names the source line of each change', async (t) => {
  const side = (value) =>
    `.file 1 "./a.c"\n${code('f', '.loc 1 1 1', '.loc 1 2 3', `li a0,${value}`, 'ret')}`;
  const { functions } = await compare(side(1), side(2), {
    'a.c': 'int f (void) {\n  return N;\n}',
  });
  t.deepEqual(functions[0].source, { file: 'a.c', line: 1 });
  t.deepEqual(changedLines(functions[0]), ['# a.c:2: return N;', '-\tli\ta0,1', '+\tli\ta0,2']);
});

test('only renumbering is hidden: any one changed operand shows', async (t) => {
  const statement = fc.tuple(fc.constantFrom('j .L', 'li a0,', '.word '), fc.nat(3));
  const side = (statements, firstLabel) => {
    const text = ([start, n]) => start + (start.endsWith('.L') ? firstLabel + n : n);
    const places = [0, 1, 2, 3].flatMap((n) => [`.L${firstLabel + n}:`, `addi a0,a0,${n}`]);
    return code('f', ...statements.map(text), ...places);
  };
  const holds = async (statements, place, step, firstLabel) => {
    const edited = statements.map(([start, n], index) =>
      index === place % statements.length ? [start, (n + step) % 4] : [start, n],
    );
    const { functions } = await compare(side(statements, 1), side(edited, firstLabel));
    t.is(functions.length, step === 0 ? 0 : 1);
    t.true(functions.every((change) => changedLines(change).length > 0));
  };
  const statements = fc.array(statement, { minLength: 1 });
  await fc.assert(fc.asyncProperty(statements, fc.nat(), fc.nat(3), fc.nat(500), holds), {
    seed: 1,
  });
});

test('the mark of a vector calling convention belongs to its own function', async (t) => {
  const side = (mark) => code('f', 'ret') + mark + code('g', 'vadd.vv v8,v8,v9,v0.t', 'ret');
  const difference = await compare(side(''), side('.variant_cc g\n'));
  t.deepEqual(changed(difference), ['g changed']);
  t.deepEqual(changedLines(difference.functions[0]), ['+\t.variant_cc\tg']);
});
