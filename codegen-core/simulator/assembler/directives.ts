import { double, type FloatFormat, FloatStatus, single } from '../float/format.js';
import { parseFloatText } from '../float/text.js';
import { changeArchitecture, parseArchitecture } from '../isa/extensions.js';
import { lack, reject } from '../stops.js';
import type { Assembly } from './assembly.js';
import type { Words } from './constants.js';
import { parseConstant, parseExpression } from './expression.js';
import type { AssemblySymbol } from './object.js';
import { assembleRawInstruction } from './raw-instruction.js';
import { unescape, unquote } from './text.js';

type Directive = (operands: Words, assembly: Assembly) => void;

/** They concern debuggers, dynamic linking or the listing, and cannot change what a program does. */
const ignored =
  /^\.(?:cfi_\w+|ident|size|hidden|internal|protected|extern|addrsig\w*|variant_cc|symver|stab[sdn]|warning|print|(?:no)?list|gnu_attribute)$/;

function integers(size: number): Directive {
  return (operands, assembly) => {
    for (const operand of operands) {
      const value = parseExpression(operand, assembly);
      if (typeof value !== 'bigint') assembly.defer({ destination: size, value });
      assembly.section.appendInteger(typeof value === 'bigint' ? value : 0n, size);
    }
  };
}

function floats(format: FloatFormat): Directive {
  return (operands, { section }) => {
    for (const operand of operands) {
      const text = operand.replace(/^0[df](?=[-+.\d])/i, '');
      const { bits, length } = parseFloatText(format, text, new FloatStatus());
      if (length === 0 || length < text.length) reject(`'${operand}' is not a number`);
      section.appendInteger(bits, format.width / 8);
    }
  };
}

function strings(isTerminated: boolean): Directive {
  return (operands, { section }) => {
    for (const operand of operands) {
      section.append(unescape(unquote(operand).replace(/(?<!\\)"\s*"/g, '')));
      if (isTerminated) section.fill(1, 0);
    }
  };
}

function leb128(isSigned: boolean): Directive {
  return (operands, assembly) => {
    if (assembly.section.kind === 'unloaded') return;
    for (const operand of operands) {
      let value = parseExpression(operand, assembly);
      if (typeof value !== 'bigint') lack('LEB128 numbers that depend on addresses');
      if (!isSigned) value = BigInt.asUintN(64, value);
      for (; isSigned ? value !== BigInt.asIntN(7, value) : value > 127n; value >>= 7n) {
        assembly.section.appendInteger(value | 128n, 1);
      }
      assembly.section.appendInteger(value & 127n, 1);
    }
  };
}

function byteOf(text: string | undefined, assembly: Assembly): number | undefined {
  return text ? Number(parseConstant(text, assembly) & 255n) : undefined;
}

const skip: Directive = ([size, byte], assembly) =>
  assembly.section.fill(assembly.count(size), byteOf(byte, assembly) ?? 0);

const fill: Directive = ([repeats, sizeText = '1', valueText = '0'], assembly) => {
  const [count, size] = [assembly.count(repeats), Math.min(assembly.count(sizeText), 8)];
  const value = BigInt.asUintN(32, parseConstant(valueText, assembly));
  if (value === 0n || size <= 1) return assembly.section.fill(count * size, Number(value & 255n));
  for (let index = 0; index < count; index++) assembly.section.appendInteger(value, size);
};

function checkBoundary(boundary: number): number {
  if (boundary > 2 ** 30 || boundary & (boundary - 1)) reject(`cannot align to ${boundary} bytes`);
  return Math.max(boundary, 1);
}

function align(toBytes: (operand: number) => number): Directive {
  return ([operand, byte, most], assembly) => {
    // Every instruction here takes four bytes, also where C would let it start at any even one.
    const least = assembly.section.kind === 'code' ? 4 : 1;
    assembly.section.align({
      kind: 'alignment',
      boundary: Math.max(checkBoundary(toBytes(assembly.count(operand))), least),
      fill: byteOf(byte, assembly),
      most: most ? assembly.count(most) : Infinity,
    });
  };
}

function symbolNamed(name: string | undefined, { symbols }: Assembly): AssemblySymbol {
  return symbols.get(name || reject('a symbol name is missing'));
}

function common(sectionName: string, isLocal = false): Directive {
  return ([name, sizeText, alignmentText], assembly) => {
    const symbol = symbolNamed(name, assembly);
    const size = assembly.count(sizeText);
    const alignment = alignmentText ? checkBoundary(assembly.count(alignmentText)) : 16;
    if (!isLocal && !assembly.localNames.has(name)) symbol.binding = 'global';
    // The linker has no thread-local commons; a weak definition merges across units as well.
    if (sectionName === '.tbss' && symbol.binding === 'global') symbol.binding = 'weak';
    if (isLocal || symbol.binding !== 'global') {
      const section = assembly.sectionNamed(sectionName);
      section.align({ kind: 'alignment', boundary: alignment, most: Infinity });
      assembly.symbols.defineLabel(name, section.here());
      section.fill(size, 0);
    } else {
      symbol.common = { size, alignment };
    }
  };
}

function bind(binding: 'global' | 'weak'): Directive {
  return (names, assembly) => {
    for (const symbol of names.map((name) => symbolNamed(name, assembly))) {
      if (symbol.binding !== 'weak') symbol.binding = binding;
    }
  };
}

const set: Directive = ([name, value = ''], assembly) => {
  if (name === '.') lack("assignment to '.'");
  assembly.symbols.assign(symbolNamed(name, assembly).name, parseExpression(value, assembly));
};

/** The alias stands for the target, which may stay undefined. */
const weakReference: Directive = ([alias, target], assembly) => {
  const isOtherwiseUsed = assembly.symbols.find(target) !== undefined;
  const symbol = symbolNamed(target, assembly);
  const weak = { ...symbol, binding: 'weak', value: undefined } as const;
  assembly.symbols.assign(alias, { kind: 'symbol', symbol: isOtherwiseUsed ? symbol : weak });
};

const section: Directive = ([name = '', flags], assembly) => {
  if (name === '') reject('a section name is missing');
  const bare = name.startsWith('"') ? unquote(name) : name;
  assembly.enter(assembly.sectionNamed(bare, flags ? unquote(flags) : undefined));
};

function standardSection(name: string): Directive {
  return ([subsection = '0'], assembly) =>
    subsection === '0' ? section([name], assembly) : lack('subsections');
}

const option: Directive = ([name, ...changes], assembly) => {
  const { options, savedOptions } = assembly;
  if (name === 'push') savedOptions.push(options);
  if (name === 'pop') assembly.options = savedOptions.pop() ?? reject('.option pop without push');
  if (name === 'pic' || name === 'nopic') {
    assembly.options = { ...options, isPositionIndependent: name === 'pic' };
  }
  if (name === 'arch') {
    const architecture = changes.reduce(changeArchitecture, options.architecture);
    assembly.options = { ...options, architecture };
  }
};

const attribute: Directive = ([tag, value = ''], assembly) => {
  if (!['arch', 'Tag_RISCV_arch', '5'].includes(tag)) return;
  assembly.options = { ...assembly.options, architecture: parseArchitecture(unquote(value)) };
};

/** Each key lists the names of one directive. */
const table: Readonly<Record<string, Directive>> = {
  byte: integers(1),
  'half short hword 2byte': integers(2),
  'word long int 4byte': integers(4),
  'dword quad 8byte': integers(8),
  octa: integers(16),
  'float single': floats(single),
  double: floats(double),
  ascii: strings(false),
  'string asciz': strings(true),
  uleb128: leb128(false),
  sleb128: leb128(true),
  'zero skip space': skip,
  fill,
  'align p2align': align((power) => 2 ** power),
  balign: align((bytes) => bytes),
  insn: assembleRawInstruction,

  'globl global': bind('global'),
  weak: bind('weak'),
  weakref: weakReference,
  local: (names, { localNames }) => names.forEach((name) => localNames.add(name)),
  comm: common('.bss'),
  lcomm: common('.bss', true),
  tls_common: common('.tbss'),
  'set equ equiv': set,
  type: ([name, type = ''], assembly) => {
    if (type.includes('indirect')) lack('indirect functions');
    symbolNamed(name, assembly).type = type.replace(/\W/g, '');
  },

  section,
  text: standardSection('.text'),
  data: standardSection('.data'),
  bss: standardSection('.bss'),
  previous: (_, assembly) => assembly.enter(assembly.previousSection),
  pushsection: (operands, assembly) => {
    assembly.savedSections.push([assembly.section, assembly.previousSection]);
    section(operands, assembly);
  },
  popsection: (_, assembly) => {
    [assembly.section, assembly.previousSection] =
      assembly.savedSections.pop() ?? reject('.popsection without .pushsection');
  },

  file: ([text = ''], { lines }) => lines.nameFile(text),
  loc: ([text = ''], assembly) => assembly.lines.mark(text, assembly.here()),
  inlined: ([text = ''], { lines }) => lines.addInlinedCall(text),
  option,
  attribute,
  'error err': ([message = '.error']) => reject(message),
};

const directives: ReadonlyMap<string, Directive> = new Map(
  Object.entries(table).flatMap(([names, directive]) =>
    names.split(' ').map((name) => [`.${name}`, directive]),
  ),
);

export function assembleDirective(name: string, operands: Words, assembly: Assembly): void {
  const directive = directives.get(name);
  if (directive) directive(operands, assembly);
  else if (!ignored.test(name) && assembly.section.kind !== 'unloaded')
    lack(`the directive '${name}'`);
}
