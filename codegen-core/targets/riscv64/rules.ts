import { forEach, type Rule, rules } from '../patterns.js';
import { SCRATCH } from './registers.js';

// An `i32` is always held sign-extended to 64 bits, as the `w` instructions and the ABI leave it.

const CONSTANTS = rules(`
  const.f32.zero             => fmv.s.x {=d},zero
  const.f64.zero             => fmv.d.x {=d},zero
  const.f32 self:pooled     => flw {=d},{self},${SCRATCH}
  const.f64 self:pooled     => fld {=d},{self},${SCRATCH}
  const self:any            => li {=d},{self}
  address self:local        => lla {=d},{self}
  address.threadLocal self:symbol => la.tls.ie {=t},{self}; add {=d},{t},tp
  address self:symbol       => la {=d},{self}
  `);

const ARITHMETIC = rules(`
  add.i32 x:low n:imm12     => addiw {=d},{x},{n}
  add.i32 x:low y:low       => addw {=d},{x},{y}
  add.i64 x n:imm12         => addi {=d},{x},{n}
  add.i64 x y               => add {=d},{x},{y}
  sub.i32 x:low y:low       => subw {=d},{x},{y}
  sub.i64 x y               => sub {=d},{x},{y}
  neg.i32 x:low             => negw {=d},{x}
  neg.i64 x                 => neg {=d},{x}
  mul.i32 x:low y:low       => mulw {=d},{x},{y}
  mul.i64 x y               => mul {=d},{x},{y}
  smulh.i64 x y             => mulh {=d},{x},{y}
  umulh.i64 x y             => mulhu {=d},{x},{y}
  sdiv.i32 x:low y:low      => divw {=d},{x},{y}
  udiv.i32 x:low y:low      => divuw {=d},{x},{y}
  srem.i32 x:low y:low      => remw {=d},{x},{y}
  urem.i32 x:low y:low      => remuw {=d},{x},{y}
  sdiv.i64 x y              => div {=d},{x},{y}
  udiv.i64 x y              => divu {=d},{x},{y}
  srem.i64 x y              => rem {=d},{x},{y}
  urem.i64 x y              => remu {=d},{x},{y}
  `);

const BITS = rules(`
  and x:low n:mask11        => andi {=d},{x},{n}
  and x n:imm12             => andi {=d},{x},{n}
  and x:low n:cleared       => slli {=t},{x},{n}; srli {=d},{t},{n}
  and x y                   => and {=d},{x},{y}
  or x n:imm12              => ori {=d},{x},{n}
  or x y                    => or {=d},{x},{y}
  xor x n:imm12             => xori {=d},{x},{n}
  xor x y                   => xor {=d},{x},{y}
  not x                     => not {=d},{x}
  shl.i64 (zext x:low) n:rest32 => slli {=t},{x},32; srli {=d},{t},{n}
  shl.i64 (sext (zext16 x:low)) n:rest48 => slli {=t},{x},48; srli {=d},{t},{n}
  `).concat(
  forEach(
    ['shl sll', 'shr srl', 'sar sra'],
    (op, mnemonic) => `
    ${op}.i32 x:low n:count32 => ${mnemonic}iw {=d},{x},{n}
    ${op}.i32 x:low y:low     => ${mnemonic}w {=d},{x},{y}
    ${op}.i64 x n:count64     => ${mnemonic}i {=d},{x},{n}
    ${op}.i64 x y:low         => ${mnemonic} {=d},{x},{y}`,
  ),
);

const EXTENSIONS = rules(`
  sext x                    => {x}
  zext x:fits31             => {x}
  zext (load.i32 a:address) => lwu {=d},{a}
  zext x:low                => slli {=t},{x},32; srli {=d},{t},32
  trunc x:fits32            => {x}
  trunc (shr x 32)          => srai {=d},{x},32
  trunc (add x n:imm12)     => addiw {=d},{x},{n}
  trunc (add x y)           => addw {=d},{x},{y}
  trunc (sub x y)           => subw {=d},{x},{y}
  trunc (mul x y)           => mulw {=d},{x},{y}
  trunc x                   => sext.w {=d},{x}
  zext8 x:low               => andi {=d},{x},0xff
  zext16 x:low              => slli {=t},{x},48; srli {=d},{t},48
  sext8 x:low               => slli {=t},{x},56; srai {=d},{t},56
  sext16 x:low              => slli {=t},{x},48; srai {=d},{t},48
  `);

const COMPARISONS = [
  ...forEach(
    ['eq seqz', 'ne snez'],
    (op, test) => `
    ${op} x 0                 => ${test} {=d},{x}
    ${op} x n:negated         => addi {=t},{x},{n}; ${test} {=d},{t}
    ${op} x y                 => sub {=t},{x},{y}; ${test} {=d},{t}`,
  ),
  ...forEach(
    ['s ', 'u u'],
    (sign, u) => `
    ${sign}lt x n:imm12       => slti${u} {=d},{x},{n}
    ${sign}lt x y             => slt${u} {=d},{x},{y}
    ${sign}le x n:successor   => slti${u} {=d},{x},{n}
    ${sign}le x y             => sgt${u} {=t},{x},{y}; xori {=d},{t},1
    ${sign}gt x y             => sgt${u} {=d},{x},{y}
    ${sign}ge x n:imm12       => slti${u} {=t},{x},{n}; xori {=d},{t},1
    ${sign}ge x y             => slt${u} {=t},{x},{y}; xori {=d},{t},1`,
  ),
];

const BRANCHES = [
  ...forEach(
    ['eq beq bne', 'ne bne beq', 'slt blt bge', 'sle ble bgt', 'sgt bgt ble', 'sge bge blt'].concat(
      ['ult bltu bgeu', 'ule bleu bgtu', 'ugt bgtu bleu', 'uge bgeu bltu'],
    ),
    (op, taken, inverse) =>
      `branch (${op} x y) => ${taken} {x},{y},{label} | ${inverse} {x},{y},{label}`,
  ),
  ...rules(`
  branch x                  => bne {x},zero,{label} | beq {x},zero,{label}
  jumpTable i => lla {=b},{table}; slli {=o},{i},2; add {=p},{o},{b}; lw {=e},0({p}); add {=t},{e},{b}; jr {t}
  indirectJump x            => jr {x}
  trap                      => ebreak
  `),
  // For a select that was a minimum or a maximum until a later pass rewrote it.
  'select.lastResort c x y => mv {&d},{x}\nbnez {c},1f\nmv {d},{y}\n1:',
];

const MEMORY = [
  ...forEach(
    ['i8.signed lb', 'i8 lbu', 'i16.signed lh', 'i16 lhu', 'i32 lw', 'i64 ld'],
    (type, load) => `
    load.${type} s:direct     => ${load} {=d},{s}
    load.${type} a:address    => ${load} {=d},{a}`,
  ),
  ...forEach(
    ['f32 flw', 'f64 fld'],
    (type, load) => `
    load.${type} s:direct     => ${load} {=d},{s},${SCRATCH}
    load.${type} a:address    => ${load} {=d},{a}`,
  ),
  ...forEach(
    ['f32 sw', 'f64 sd'],
    (type, store) => `store.${type} a:address 0 => ${store} zero,{a}`,
  ),
  ...forEach(
    ['i8 sb', 'i16 sh', 'i32 sw', 'i64 sd', 'f32 fsw', 'f64 fsd'],
    (type, store) => `
    store.${type} s:direct x:low  => ${store} {x},{s},${SCRATCH}
    store.${type} a:address x:low => ${store} {x},{a}`,
  ),
  ...rules(`
  stackSave                 => mv {=d},sp
  stackRestore x            => mv sp,{x}
  `),
];

const FLOATING = forEach(
  ['f32 s i32 w', 'f64 d i64 d'],
  (type, f, bits, move) => `
  fadd.${type} x y          => fadd.${f} {=d},{x},{y}
  fsub.${type} x y          => fsub.${f} {=d},{x},{y}
  fmul.${type} x y          => fmul.${f} {=d},{x},{y}
  fdiv.${type} x y          => fdiv.${f} {=d},{x},{y}
  fcopysign.${type} x y     => fsgnj.${f} {=d},{x},{y}
  fneg.${type} x            => fneg.${f} {=d},{x}
  fabs.${type} x            => fabs.${f} {=d},{x}
  fsqrt.${type} x           => fsqrt.${f} {=d},{x}
  feq x:${type} y           => feq.${f} {=d},{x},{y}
  fne x:${type} y           => feq.${f} {=t},{x},{y}; xori {=d},{t},1
  flt x:${type} y           => flt.${f} {=d},{x},{y}
  fle x:${type} y           => fle.${f} {=d},{x},{y}
  fgt x:${type} y           => fgt.${f} {=d},{x},{y}
  fge x:${type} y           => fge.${f} {=d},{x},{y}
  sitof.${type} x:i32       => fcvt.${f}.w {=d},{x}
  uitof.${type} x:i32       => fcvt.${f}.wu {=d},{x}
  sitof.${type} x:i64       => fcvt.${f}.l {=d},{x}
  uitof.${type} x:i64       => fcvt.${f}.lu {=d},{x}
  ftosi.i32 x:${type}       => fcvt.w.${f} {=d},{x},rtz
  ftoui.i32 x:${type}       => fcvt.wu.${f} {=d},{x},rtz
  ftosi.i64 x:${type}       => fcvt.l.${f} {=d},{x},rtz
  ftoui.i64 x:${type}       => fcvt.lu.${f} {=d},{x},rtz
  fconvert.${type} x        => fcvt.${f}.${f === 's' ? 'd' : 's'} {=d},{x}
  bitcast.${type} x:low     => fmv.${move}.x {=d},{x}
  bitcast.${bits} x         => fmv.x.${move} {=d},{x}`,
);

/** The mappings of the psABI's "Atomics", in the form that also suits older code. */
const ATOMICS = [
  ...forEach(
    ['i8 lbu sb', 'i16 lhu sh', 'i32 lw sw', 'i64 ld sd'],
    (type, load, store) => `
    atomicLoad.${type}.relaxed a:address       => ${load} {=d},{a}
    atomicLoad.${type}.sequential a:address    => fence rw,rw; ${load} {=d},{a}; fence r,rw
    atomicLoad.${type} a:address               => ${load} {=d},{a}; fence r,rw
    atomicStore.${type}.relaxed a:address x    => ${store} {x},{a}
    atomicStore.${type}.sequential a:address x => fence rw,w; ${store} {x},{a}; fence rw,rw
    atomicStore.${type} a:address x            => fence rw,w; ${store} {x},{a}`,
  ),
  ...['i32 w', 'i64 d'].flatMap((size) =>
    forEach(
      ['exchange swap', 'add add', 'and and', 'or or', 'xor xor'].map((row) => `${size} ${row}`),
      (type, w, operation, amo) =>
        `atomicUpdate.${type}.${operation} self:ordering p x => amo${amo}.${w}{self} {=d},{x},0({p})`,
    ),
  ),
  ...forEach(['i32 w', 'i64 d'], (type, w) =>
    [
      `compareExchange.${type} p old new => 1:`,
      `lr.${w}.aqrl {&d},0({p})`,
      'bne {d},{old},2f',
      `sc.${w}.rl ${SCRATCH},{new},0({p})`,
      `bne ${SCRATCH},zero,1b`,
      '2:',
    ].join('\n'),
  ),
  ...rules(`
  fence.relaxed             =>
  fence                     => fence rw,rw
  `),
];

export const RV64GC_RULES: readonly Rule[] = [
  CONSTANTS,
  ARITHMETIC,
  BITS,
  EXTENSIONS,
  COMPARISONS,
  BRANCHES,
  MEMORY,
  FLOATING,
  ATOMICS,
].flat();
