/** Character classes of the C locale, as functions and as the tables that glibc's macros read. */
import { family, type Functions } from '../definition.js';
import type { Process } from '../process.js';

/** Each with its bit in the table. */
const classes: Readonly<Record<string, readonly [number, RegExp]>> = {
  blank: [0x1, /[\t ]/],
  cntrl: [0x2, /[^ -~]/],
  punct: [0x4, /[!-/:-@[-`{-~]/],
  alnum: [0x8, /[A-Za-z\d]/],
  upper: [0x100, /[A-Z]/],
  lower: [0x200, /[a-z]/],
  alpha: [0x400, /[A-Za-z]/],
  digit: [0x800, /\d/],
  xdigit: [0x1000, /[A-Fa-f\d]/],
  space: [0x2000, /[\t-\r ]/],
  print: [0x4000, /[ -~]/],
  graph: [0x8000, /[!-~]/],
};

const isAscii = (code: number): boolean => code >= 0 && code < 128;

function classBit(code: number, [bit, pattern]: readonly [number, RegExp]): number {
  return isAscii(code) && pattern.test(String.fromCharCode(code)) ? bit : 0;
}

const classBits = (code: number): number =>
  Object.values(classes).reduce((bits, kind) => bits | classBit(code, kind), 0);
const toLower = (code: number): number => (classBit(code, classes.upper) ? code + 32 : code);
const toUpper = (code: number): number => (classBit(code, classes.lower) ? code - 32 : code);

/** The address of a pointer into a table that runs from -128 to 255. */
function tableLocation(
  process: Process,
  name: string,
  size: number,
  entry: (code: number) => number,
): number {
  return process.static(name, 8 + 384 * size, (address) => {
    const origin = address + 8 + 128 * size;
    process.memory.store(address, 8, origin);
    for (let code = -128; code < 256; code++) {
      process.memory.store(origin + code * size, size, entry(code < -1 ? code + 256 : code));
    }
  });
}

export const ctypeFunctions: Functions = {
  ...family(classes, (name, kind) => ({
    [`is${name} isw${name}`]: (call) => classBit(call.int(), kind),
  })),
  isascii: (call) => isAscii(call.int()),
  toascii: (call) => call.int() & 127,
  'tolower towlower': (call) => toLower(call.int()),
  'toupper towupper': (call) => toUpper(call.int()),
  __ctype_b_loc: (_, process) => tableLocation(process, 'classes', 2, classBits),
  __ctype_tolower_loc: (_, process) => tableLocation(process, 'tolower', 4, toLower),
  __ctype_toupper_loc: (_, process) => tableLocation(process, 'toupper', 4, toUpper),
  __ctype_get_mb_cur_max: () => 1,
  setlocale: (call, process) => {
    call.int();
    const name = call.pointer();
    return name === 0 || /^(?:C|POSIX|)$/.test(process.memory.string(name))
      ? process.constantString('C')
      : 0;
  },
};
