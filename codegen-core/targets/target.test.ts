import { readFileSync } from 'node:fs';
import test from 'ava';
import { installedPath } from '../../checks/installation.js';
import { compileSource, ourAssembly } from '../../fixtures/support/cross.js';
import { compile } from '../compile.js';
import { simulate } from '../simulator/simulate.js';
import { lookUpTarget } from './lookup.js';
import { memoryTagsOf } from './memory-tags.js';

const assemblyOf = (text, ...flags) => ourAssembly({ file: 'a.c', text }, ['-O2', '-w', ...flags]);
const probe = readFileSync(installedPath('fixtures/targets/every-field.c'));

const withDefaults = (target) => ({ ...target, memoryTags: memoryTagsOf(target) });

function replaced(record, [key, ...rest], change) {
  const value = rest.length > 0 ? replaced(record[key], rest, change) : change(record[key]);
  return Array.isArray(record) ? record.with(Number(key), value) : { ...record, [key]: value };
}

/** The assembly, and the files that were looked for. `path` names a field, as `costs.branchCost`. */
function withChange(triple, path, change, text = probe, ...more) {
  const asked = [];
  const readFile = (name) => (name === 'a.c' ? Buffer.from(text) : void asked.push(name));
  const flags = [`--target=${triple}`, '-O2', '-w', '--sysroot=/system', ...more];
  const { status, output, diagnostics } = compile(
    { file: 'a.c', flags, host: { readFile, readRuntimeFile: () => undefined } },
    (options) => replaced(withDefaults(lookUpTarget(options)), path.split('.'), change),
  );
  if (status !== 'ok') throw new Error(`${path}: ${diagnostics[0].message}`);
  return output + asked.join();
}

const not = (value) => !value;
const to = (value) => () => value;
const twice = (number) => 2 * number;
const marked = (text) => `${text} `;
const then =
  (change) =>
  (original) =>
  (...values) =>
    change(original(...values));
const int = to({ name: 'int', signed: true });
const emitsAsm = (template) => (emitter) =>
  emitter.emit('asm', 'void', [], {
    template,
    isBasic: true,
    outputs: [],
    inputs: [],
    clobbers: [],
  });
const alsoEmitsAsm =
  (original) =>
  (emitter, ...rest) => {
    emitsAsm('nop')(emitter);
    return original(emitter, ...rest);
  };

const changes = {
  riscv64: {
    triple: marked,
    macros: (macros) => ({ ...macros, __changed: '1' }),
    positionIndependence: to('library'),
    'layout.integers.short': to({ size: 4, alignment: 4 }),
    'layout.pointer.alignment': twice,
    'layout.longDouble': to('f64'),
    'layout.charIsSigned': not,
    'layout.sizeType': int,
    'layout.pointerDifferenceType': int,
    'layout.wideCharacterType': to({ name: 'short', signed: false }),
    'layout.biggestAlignment': twice,
    'layout.unnamedBitFieldsAlign': not,
    'layout.vaListDeclaration': to('typedef struct { void *next, *more; } __builtin_va_list;'),
    'registers.names': (names) => names.map(marked),
    'registers.classes.0.allocationOrder': (order) => order.toReversed(),
    'registers.classes.1.calleeSaved': to([]),
    'registers.classes.0.size': twice,
    'registers.classes.0.move': marked,
    'registers.classes.0.load': marked,
    'registers.classes.0.store': marked,
    'registers.classOf': to(() => 0),
    'registers.stackPointer': to(3),
    'registers.framePointer': to(9),
    'registers.returnAddress': to(3),
    'registers.zero': to(undefined),
    'frame.pointerOffset': to(0),
    'frame.unwindTables': not,
    'convention.stackAlignment': twice,
    'convention.extendsNarrowIntegers': not,
    'convention.layOut': then((layout) => ({ ...layout, stackSize: layout.stackSize + 16 })),
    'convention.startCall': to(emitsAsm('nop')),
    'convention.endCall': to(emitsAsm('nop')),
    'convention.saveVariadicRegisters': alsoEmitsAsm,
    'convention.vaStart': alsoEmitsAsm,
    'convention.vaArgAddress': alsoEmitsAsm,
    'patterns.rules': (rules) => ['add x y => plus {=d},{x},{y}', ...rules],
    'patterns.operands.direct': to(() => undefined),
    'patterns.conditions.threadLocal': then(not),
    'patterns.memory': then(marked),
    'costs.fastMisalignedAccess': not,
    'costs.piecesPerCopy': to(1),
    'costs.piecesPerClear': to(1),
    'costs.multiplySteps': to(0),
    'costs.jumpTableCases': to(50),
    'costs.isFreeOffset': to(() => true),
    'costs.anchorFor': to((offset) => offset),
    'costs.freeExtension': to('zext'),
    'costs.slowDivision': not,
    'syntax.preamble': to([]),
    'syntax.prefixes.register': to('$'),
    'syntax.prefixes.immediate': to('#'),
    'syntax.prefixes.localLabel': to('$L'),
    'syntax.dialect': to(1),
    'syntax.preScan': to(() => ['nop']),
    'syntax.postScan': to(() => ['nop']),
    'syntax.functionAlignment': twice,
    'syntax.dataDirectives.2': marked,
    'syntax.nearJumpReach': to(1),
    'syntax.jump': then(marked),
    'syntax.return': marked,
    'syntax.call': then(marked),
    'syntax.indirectCall': then(marked),
    'syntax.tailCallRegister': to(7),
    'syntax.addOffset': then((lines) => lines.map(marked)),
    'syntax.memoryOperand': then((place) => ({ ...place, setup: ['nop'] })),
    'inlineAsm.constantConstraints.I': then(not),
    'inlineAsm.registerAliases': to(new Map([['fp', 9]])),
    'inlineAsm.memoryAt': then(marked),
    'inlineAsm.modify': then(marked),
  },
  aarch64: {
    'registers.classes.1.wide': to(undefined),
    'frame.dwarfNumber': then(twice),
    'costs.branchCost': to(0),
    'syntax.operandCodes.forType': to(() => 'x'),
    'syntax.operandCodes.print': then(marked),
  },
};

/** Each has a source of its own, as the change would leave the large one without patterns. */
const escaping = 'void g (char *); void f (int n) { char a[3], b[n]; g (a); g (b); }';
const tagging = [escaping, '-fsanitize=hwaddress'];
const keepsAddress = to((_, address) => address);
const smallChanges = [
  ['riscv64', 'shadowOffset', to(1n << 29n), escaping, '-fsanitize=address'],
  ['aarch64', 'memoryTags.tagSize', to(4), ...tagging],
  ['aarch64', 'memoryTags.granuleSize', to(32), ...tagging],
  ...['insertRandomTag', 'addTag', 'setTag', 'extractTag', 'removeTag'].map((hook) => [
    'aarch64',
    `memoryTags.${hook}`,
    keepsAddress,
    ...tagging,
  ]),
  [
    'riscv64',
    'layout.addressType',
    to('i32'),
    'long f (void) { extern char a[]; return (long) a; }',
  ],
  ['aarch64', 'registers.holds', to(() => true), 'long double f (long double x) { return x; }'],
  [
    'riscv64',
    'inlineAsm.registerConstraints.f',
    to(0),
    'void f (void) { double x; asm volatile ("# %0" : "=f" (x)); }',
  ],
];

for (const [triple, ofTarget] of Object.entries(changes)) {
  test(`each change to the description of ${triple} changes the output`, (t) => {
    const original = withChange(triple, 'triple', (same) => same);
    const idle = Object.entries(ofTarget).filter(
      ([path, change]) => withChange(triple, path, change) === original,
    );
    t.deepEqual(
      idle.map(([path]) => path),
      [],
    );
  });
}

for (const [triple, path, change, ...source] of smallChanges) {
  test(`a change to ${path} changes the output`, (t) => {
    const [original, changed] = [(same) => same, change].map((one) =>
      withChange(triple, path, one, ...source),
    );
    t.not(changed, original);
  });
}

test('every field of every description has such a change', (t) => {
  const changed = [
    ...Object.values(changes).flatMap(Object.keys),
    ...smallChanges.map(([, path]) => path),
    // Its change is a refusal, tested below.
    'memoryTags.canTagAddresses',
  ];
  const fields = Object.keys(changes).flatMap((triple) =>
    Object.entries(lookUpTarget({ triple, machineFlags: [] })).flatMap(([name, part]) =>
      typeof part === 'object' && name !== 'macros'
        ? Object.keys(part).map((key) => `${name}.${key}`)
        : name,
    ),
  );
  t.deepEqual(
    fields.filter((field) => !changed.some((path) => `${path}.`.startsWith(`${field}.`))),
    [],
  );
});

test('a target that cannot tag addresses refuses HWASan', (t) => {
  t.throws(() => withChange('aarch64', 'memoryTags.canTagAddresses', not, ...tagging), {
    message: /'-fsanitize=hwaddress' on aarch64-linux-gnu, which cannot tag addresses/,
  });
});

test('the hooks around a call leave out the library calls that copy its arguments', (t) => {
  const hooks = (convention) => ({
    ...convention,
    startCall: emitsAsm('start'),
    endCall: emitsAsm('end'),
  });
  const text =
    'struct big { long a[99]; }; void g (struct big); void f (struct big *p) { g (*p); }';
  t.deepEqual(
    withChange('aarch64', 'convention', hooks, text).match(/(?<=\t)(?:start|end|memcpy|g)$/gm),
    ['start', 'memcpy', 'end', 'start', 'g', 'end'],
  );
});

test('a dialect chooses its part of a rule and of an asm', (t) => {
  const inDialect = (dialect) => (target) => ({ ...target, dialect });
  const text = 'void f (void) { asm ("{a|b%|c} %{d%}" :); }';
  t.regex(withChange('riscv64', 'syntax', inDialect(1), text), /\tb\|c \{d\}\n/);
  t.regex(withChange('riscv64', 'syntax', inDialect(2), text), /\t \{d\}\n/);
  const rule = (rules) => ['neg x => {minus|negate} {=d},{x}', ...rules];
  t.regex(
    withChange('riscv64', 'patterns.rules', rule, 'long f (long x) { return -x; }'),
    /\tminus\ta0,a0/,
  );
});

test('-march gives the canonical attribute, with implied extensions and versions', (t) => {
  const base = 'rv64i2p1_m2p0_a2p1_f2p2_d2p2';
  for (const [written, canonical] of [
    ['rv64gc', `${base}_c2p0_zicsr2p0_zifencei2p0`],
    ['rv64imad', `${base}_zicsr2p0`],
    ['rv64i2p0m2a2p0_f2p0d2p0', 'rv64i2p0_m2p0_a2p0_f2p0_d2p0_zicsr2p0_zifencei2p0'],
    ['rv64gb', `${base}_zicsr2p0_zifencei2p0_zba1p0_zbb1p0_zbs1p0`],
    ['rv64imafd_xtheadba1p0_zbs1', `${base}_zicsr2p0_zbs1p0_xtheadba1p0`],
  ]) {
    t.is(/arch, "(.*)"/.exec(assemblyOf('', `-march=${written}`))[1], canonical);
  }
  const macros = (...flags) => assemblyOf('', '-E', '-dM', ...flags);
  t.regex(macros('-march=rv64g_xtheadba'), /__riscv_xtheadba 1000000\n/);
  t.notRegex(macros('-march=rv64g'), /__riscv_compressed/);
  t.notRegex(macros(), /__riscv_(?:zb|x[^l])/);
});

test('a machine flag that cannot be honored is refused with the cause', (t) => {
  for (const [flags, status, cause] of [
    ['-march=x86-64', 'error', /must begin with 'rv64i' or 'rv64g'/],
    ['-march=rv64gcc', 'error', /'c' is there twice/],
    ['-march=rv64gc_Zba', 'error', /'Zba' is no extension/],
    ['-march=rv32gc', 'sorry', /the base is RV64I/],
    ['-march=rv64imac', 'sorry', /needs the extension 'd'/],
    ['-march=rv64gc_xacme', 'sorry', /'xacme' is not supported/],
    ['-march=rv64gc_zicbop1p0', 'sorry', /'zicbop' is not supported/],
    ['-march=rv64gc_xtheadba2p0', 'sorry', /has version 1.0, not 2.0/],
    ['-mtune=z80', 'sorry', /the choices are: generic, rocket/],
    ['-mbranch-cost=low', 'error', /whole number/],
    ['--target=aarch64 -march=armv8-a+nofp', 'sorry', /with fp and simd/],
    ['--target=aarch64 -mbig-endian', 'sorry', /'-mbig-endian' is not supported/],
  ]) {
    const result = compileSource({ file: 'a.c', text: '' }, flags.split(' '));
    t.is(result.status, status, flags);
    t.regex(result.diagnostics[0].message, cause);
  }
});

test('each extension brings its instructions, and the same results in fewer of them', (t) => {
  const file = installedPath('fixtures/targets/extensions.c');
  const build = (...flags) => {
    const text = ourAssembly({ file }, ['-O2', '-fwrapv', '-fchecking', ...flags]);
    const { output, instructions } = simulate({ units: [{ name: 'a.s', text }] });
    return {
      mnemonics: new Set(text.match(/(?<=^\t)\S+/gm)),
      output: Buffer.from(output).toString(),
      instructions,
    };
  };
  const base = build();
  t.is(base.output.split('\n').length, 82);
  for (const [extension, list] of Object.entries({
    zba: 'sh1add sh3add sh3add.uw add.uw zext.w',
    zbb: 'andn orn xnor clz clzw ctz ctzw cpop cpopw min max minu maxu rori roriw rev8 sext.b sext.h zext.h',
    zbs: 'bext bexti bset bseti bclr bclri binv binvi',
    xtheadba: 'th.addsl',
    xtheadcondmov: 'th.mveqz th.mvnez',
  })) {
    const extended = build(`-march=rv64gc_${extension}`);
    const isMissing = (name) => base.mnemonics.has(name) || !extended.mnemonics.has(name);
    t.deepEqual(list.split(' ').filter(isMissing), [], extension);
    t.is(extended.output, base.output, extension);
    // A conditional move saves a branch, not an instruction.
    if (extension !== 'xtheadcondmov') t.true(extended.instructions < base.instructions, extension);
  }
});

test('-mtune and -Os choose the costs, and a flag for one cost overrides them', (t) => {
  const packed =
    'struct __attribute__ ((packed)) s { char c; long n; }; long f (struct s *p) { return p->n; }';
  t.regex(assemblyOf(packed), /lbu/);
  t.notRegex(assemblyOf(packed, '-mtune=thead-c906'), /lbu/);
  t.regex(assemblyOf(packed, '-mstrict-align', '-mtune=thead-c906'), /lbu/);
  t.regex(assemblyOf(packed, '--target=aarch64', '-mstrict-align'), /ldrb/);
  const choice = (...flags) =>
    assemblyOf(
      'long f (long c, long a, long b) { return c ? a + 1 : b - 2; }',
      '-march=rv64gc_xtheadcondmov',
      ...flags,
    );
  t.notRegex(choice(), /th\.mv/);
  t.regex(choice('-mtune=sifive-7-series'), /th\.mv/);
  t.regex(choice('-mbranch-cost=3'), /th\.mv/);
  const copy = 'struct s { long a[8]; }; void f (struct s *p) { p[0] = p[1]; }';
  for (const target of ['--target=riscv64', '--target=aarch64']) {
    t.notRegex(assemblyOf(copy, target), /memcpy/);
    t.regex(assemblyOf(copy, target, '-Os'), /memcpy/);
  }
});

test('flags add lines before and after the instructions that need them', (t) => {
  const build = (...flags) =>
    assemblyOf('long f (long *p, long a) { return *p * a + a; }', '--target=aarch64', ...flags);
  t.notRegex(build(), /nop|dsb/);
  t.regex(build('-mfix-cortex-a53-835769'), /\tldr\t.*\n\tnop\n\tmadd\t/);
  t.regex(build('-mharden-sls=retbr'), /\tret\n\tdsb\tsy\n\tisb\n/);
});
