/** The encodings of the V extension, which `instructions.ts` adds to its table. */
import type { Extension } from './extensions.js';
import type { Operand } from './operands.js';

export interface Encoding {
  readonly name: string;
  readonly extension: Extension;
  /** In the order written. */
  readonly operands: readonly Operand[];
  /** The word with every operand zero. */
  readonly pattern: number;
}

const unmasked = 1 << 25;

/** `funct3`, by the letter that names the last source in a mnemonic. */
const categories = {
  integer: { v: 0, s: 0, i: 3, x: 4 },
  /** The specification's OPM: multiplication, widening, masks and reductions. */
  mixed: { v: 2, s: 2, m: 2, x: 6 },
  float: { v: 1, s: 1, f: 5 },
} as const;

type Category = keyof typeof categories;

const unsignedImmediate = /^v(?:n?s?s[rl][la]|nclip|rgather|slide)/;
const multiplyAdd = /^vf?w?n?m(?:acc|sac|add|sub)/;
const neverMasked = /\.mm$|^vcompress|^vm(?:adc|sbc)|^vf?mv/;

function encode(
  category: Category,
  name: string,
  operands: readonly Operand[],
  bits: number,
): Encoding {
  const extension = category === 'float' ? 'zve32f' : 'zve32x';
  const pattern = bits | 0x57;
  if (/\.v[vxif]m$/.test(name)) return { name, extension, operands: [...operands, 'v0'], pattern };
  if (neverMasked.test(name)) return { name, extension, operands, pattern: pattern | unmasked };
  return { name, extension, operands: [...operands, 'mask'], pattern };
}

function lastSource(stem: string, letter: string): Operand {
  if (letter === 'i') return unsignedImmediate.test(stem) ? 'unsignedElement' : 'signedElement';
  return letter === 'x' ? 'rs1' : letter === 'f' ? 'fs1' : 'vs1';
}

/** `members` lists stems, each followed by its `funct6` in hexadecimal. Each has every form. */
function binary(category: Category, forms: string, members: string): Encoding[] {
  const codes: Readonly<Record<string, number>> = categories[category];
  return [...members.matchAll(/(\S+) (\S+)/g)].flatMap(([, stem, code]) =>
    forms.split(' ').map((form) => {
      const letter = form[1] ?? form[0];
      const last = lastSource(stem, letter);
      const sources: Operand[] = multiplyAdd.test(stem) ? [last, 'vs2'] : ['vs2', last];
      const bits = (parseInt(code, 16) << 26) | (codes[letter] << 12);
      const isMove = stem.includes('.');
      return encode(category, `${stem}.${form}`, isMove ? ['vd', last] : ['vd', ...sources], bits);
    }),
  );
}

/** These share a `funct6`. `members` lists names, each followed by what stands in for `vs1`. */
function unary(category: Category, code: number, operands: Operand[], members: string): Encoding[] {
  const bits = (code << 26) | (categories[category].v << 12);
  return Array.from(members.matchAll(/(\S+) (\S+)/g), ([, name, selector]) =>
    encode(category, name, operands, bits | (parseInt(selector, 16) << 15)),
  );
}

const arithmetic: readonly Encoding[] = [
  binary('integer', 'vv vx vi', 'vadd 00  vand 09  vor 0a  vxor 0b  vrgather 0c  vsaddu 20'),
  binary('integer', 'vv vx vi', 'vsadd 21  vsll 25  vsrl 28  vsra 29  vssrl 2a  vssra 2b'),
  binary('integer', 'vv vx vi', 'vmseq 18  vmsne 19  vmsleu 1c  vmsle 1d'),
  binary('integer', 'vv vx', 'vsub 02  vminu 04  vmin 05  vmaxu 06  vmax 07  vmsltu 1a  vmslt 1b'),
  binary('integer', 'vv vx', 'vssubu 22  vssub 23  vsmul 27'),
  binary('integer', 'vx vi', 'vrsub 03  vslideup 0e  vslidedown 0f  vmsgtu 1e  vmsgt 1f'),
  binary('integer', 'vv', 'vrgatherei16 0e'),
  binary('integer', 'vvm vxm vim', 'vadc 10  vmerge 17'),
  binary('integer', 'vvm vxm vim vv vx vi', 'vmadc 11'),
  binary('integer', 'vvm vxm', 'vsbc 12'),
  binary('integer', 'vvm vxm vv vx', 'vmsbc 13'),
  binary('integer', 'v x i', 'vmv.v 17'),
  binary('integer', 'wv wx wi', 'vnsrl 2c  vnsra 2d  vnclipu 2e  vnclip 2f'),
  binary('integer', 'vs', 'vwredsumu 30  vwredsum 31'),

  binary('mixed', 'vs', 'vredsum 00  vredand 01  vredor 02  vredxor 03'),
  binary('mixed', 'vs', 'vredminu 04  vredmin 05  vredmaxu 06  vredmax 07'),
  binary('mixed', 'vv vx', 'vaaddu 08  vaadd 09  vasubu 0a  vasub 0b'),
  binary('mixed', 'vv vx', 'vdivu 20  vdiv 21  vremu 22  vrem 23'),
  binary('mixed', 'vv vx', 'vmulhu 24  vmul 25  vmulhsu 26  vmulh 27'),
  binary('mixed', 'vv vx', 'vmadd 29  vnmsub 2b  vmacc 2d  vnmsac 2f'),
  binary('mixed', 'vv vx', 'vwaddu 30  vwadd 31  vwsubu 32  vwsub 33'),
  binary('mixed', 'wv wx', 'vwaddu 34  vwadd 35  vwsubu 36  vwsub 37'),
  binary('mixed', 'vv vx', 'vwmulu 38  vwmulsu 3a  vwmul 3b  vwmaccu 3c  vwmacc 3d  vwmaccsu 3f'),
  binary('mixed', 'vx', 'vslide1up 0e  vslide1down 0f  vwmaccus 3e'),
  binary('mixed', 'x', 'vmv.s 10'),
  binary('mixed', 'vm', 'vcompress 17'),
  binary('mixed', 'mm', 'vmandn 18  vmand 19  vmor 1a  vmxor 1b'),
  binary('mixed', 'mm', 'vmorn 1c  vmnand 1d  vmnor 1e  vmxnor 1f'),
  unary('mixed', 0x10, ['rd', 'vs2'], 'vmv.x.s 00  vcpop.m 10  vfirst.m 11'),
  unary('mixed', 0x12, ['vd', 'vs2'], 'vzext.vf8 02  vzext.vf4 04  vzext.vf2 06'),
  unary('mixed', 0x12, ['vd', 'vs2'], 'vsext.vf8 03  vsext.vf4 05  vsext.vf2 07'),
  unary('mixed', 0x14, ['vd', 'vs2'], 'vmsbf.m 01  vmsof.m 02  vmsif.m 03  viota.m 10'),
  unary('mixed', 0x14, ['vd'], 'vid.v 11'),

  binary('float', 'vv vf', 'vfadd 00  vfsub 02  vfmin 04  vfmax 06  vfdiv 20  vfmul 24'),
  binary('float', 'vv vf', 'vfsgnj 08  vfsgnjn 09  vfsgnjx 0a'),
  binary('float', 'vv vf', 'vmfeq 18  vmfle 19  vmflt 1b  vmfne 1c'),
  binary('float', 'vv vf', 'vfmadd 28  vfnmadd 29  vfmsub 2a  vfnmsub 2b'),
  binary('float', 'vv vf', 'vfmacc 2c  vfnmacc 2d  vfmsac 2e  vfnmsac 2f'),
  binary('float', 'vv vf', 'vfwmacc 3c  vfwnmacc 3d  vfwmsac 3e  vfwnmsac 3f'),
  binary('float', 'vv vf', 'vfwadd 30  vfwsub 32  vfwmul 38'),
  binary('float', 'wv wf', 'vfwadd 34  vfwsub 36'),
  binary('float', 'vf', 'vfslide1up 0e  vfslide1down 0f  vmfgt 1d  vmfge 1f  vfrdiv 21  vfrsub 27'),
  binary('float', 'vfm', 'vfmerge 17'),
  binary('float', 'f', 'vfmv.s 10  vfmv.v 17'),
  binary('float', 'vs', 'vfredusum 01  vfredosum 03  vfredmin 05  vfredmax 07'),
  binary('float', 'vs', 'vfwredusum 31  vfwredosum 33'),
  unary('float', 0x10, ['fd', 'vs2'], 'vfmv.f.s 00'),
  unary('float', 0x13, ['vd', 'vs2'], 'vfsqrt.v 00  vfrsqrt7.v 04  vfrec7.v 05  vfclass.v 10'),
  unary(
    'float',
    0x12,
    ['vd', 'vs2'],
    `vfcvt.xu.f.v 00  vfcvt.x.f.v 01  vfcvt.f.xu.v 02  vfcvt.f.x.v 03
     vfcvt.rtz.xu.f.v 06  vfcvt.rtz.x.f.v 07
     vfwcvt.xu.f.v 08  vfwcvt.x.f.v 09  vfwcvt.f.xu.v 0a  vfwcvt.f.x.v 0b  vfwcvt.f.f.v 0c
     vfwcvt.rtz.xu.f.v 0e  vfwcvt.rtz.x.f.v 0f
     vfncvt.xu.f.w 10  vfncvt.x.f.w 11  vfncvt.f.xu.w 12  vfncvt.f.x.w 13  vfncvt.f.f.w 14
     vfncvt.rod.f.f.w 15  vfncvt.rtz.xu.f.w 16  vfncvt.rtz.x.f.w 17`,
  ),
].flat();

const widthCodes = [
  [8, 0],
  [16, 5],
  [32, 6],
  [64, 7],
] as const;

/** The loads and stores of `count` fields, or of as many whole registers. */
function accesses(count: number, width: number, widthCode: number): Encoding[] {
  const access = (name: string, bits: number, ...rest: Operand[]): Encoding => ({
    name: `${name}.v`,
    extension: width === 64 ? 'zve64x' : 'zve32x',
    operands: ['vd', 'base', ...rest],
    pattern: ((count - 1) << 29) | bits | (widthCode << 12) | (name[1] === 'l' ? 0x07 : 0x27),
  });
  const segment = count === 1 ? '' : `seg${count}`;
  const all = ['vl', 'vs'].flatMap((verb) => [
    access(`${verb}${segment}e${width}`, 0, 'mask'),
    access(`${verb}ux${segment}ei${width}`, 1 << 26, 'vs2', 'mask'),
    access(`${verb}s${segment}e${width}`, 2 << 26, 'rs2', 'mask'),
    access(`${verb}ox${segment}ei${width}`, 3 << 26, 'vs2', 'mask'),
    ...(count === 1 && width === 8 ? [access(`${verb}m`, unmasked | (0x0b << 20))] : []),
  ]);
  all.push(access(`vl${segment}e${width}ff`, 0x10 << 20, 'mask'));
  if (count & (count - 1)) return all;
  all.push(access(`vl${count}re${width}`, unmasked | (0x08 << 20)));
  return width === 8 ? [...all, access(`vs${count}r`, unmasked | (0x08 << 20))] : all;
}

function plain(name: string, operands: Operand[], pattern: number): Encoding {
  return { name, extension: 'zve32x', operands, pattern: pattern | 0 };
}

export const vectorEncodings: readonly Encoding[] = [
  plain('vsetvli', ['rd', 'rs1', 'vectorType'], 0x7057),
  plain('vsetivli', ['rd', 'unsignedElement', 'shortVectorType'], 0xc0007057),
  plain('vsetvl', ['rd', 'rs1', 'rs2'], 0x80007057),
  ...[1, 2, 4, 8].map((count) =>
    plain(`vmv${count}r.v`, ['vd', 'vs2'], 0x9e003057 | ((count - 1) << 15)),
  ),
  ...arithmetic,
  ...[1, 2, 3, 4, 5, 6, 7, 8].flatMap((count) =>
    widthCodes.flatMap(([width, code]) => accesses(count, width, code)),
  ),
];
