import { ControlRegister } from '../isa/registers.js';
import type { VectorOptions } from '../simulation.js';

/** ELEN. */
export const widestElement = 64;

/** A legal value of `vtype`. */
export interface VectorType {
  readonly bits: number;
  /** SEW. */
  readonly width: number;
  /** LMUL. */
  readonly multiplier: number;
  /** VLMAX. */
  readonly capacity: number;
  readonly isTailAgnostic: boolean;
  readonly isMaskAgnostic: boolean;
}

function decodeType(bits: number, vectorLength: number): VectorType | undefined {
  const width = 8 << ((bits >> 3) & 7);
  const multiplier = 2 ** ((bits << 29) >> 29);
  if (width > widestElement * Math.min(multiplier, 1)) return undefined;
  return {
    bits,
    width,
    multiplier,
    capacity: (vectorLength * multiplier) / width,
    isTailAgnostic: (bits & 64) !== 0,
    isMaskAgnostic: (bits & 128) !== 0,
  };
}

/** The vector registers and their control registers. */
export class VectorState {
  /** `vlenb`. */
  readonly registerSize: number;
  /** The 32 registers, and then room for one element. */
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** Nothing while `vill` is set, as it is when a program starts. */
  type: VectorType | undefined = undefined;
  /** `vl`. */
  length = 0;
  /** `vstart`. */
  start = 0;
  /** `vxrm`. */
  rounding = 0;
  /** `vxsat`. */
  saturation = 0;
  private readonly types: (VectorType | undefined)[] = [];

  constructor(readonly options: Required<VectorOptions>) {
    this.registerSize = options.vectorLength / 8;
    this.bytes = new Uint8Array(32 * this.registerSize + widestElement / 8);
    this.view = new DataView(this.bytes.buffer);
  }

  /** The same object for the same bits, or nothing if they are illegal. */
  typeOf(bits: number): VectorType | undefined {
    if (bits > 255) return undefined;
    return (this.types[bits] ??= decodeType(bits, this.options.vectorLength));
  }

  /** As `vsetvl` does. `wanted` is the AVL. */
  configure(type: VectorType | undefined, wanted: number): void {
    const capacity = type?.capacity ?? 0;
    const isHalved = this.options.halvesLength && wanted > capacity && wanted < 2 * capacity;
    this.type = type;
    this.length = (isHalved ? (wanted + 1) >> 1 : Math.min(wanted, capacity)) | 0;
    this.start = 0;
  }

  /** Whether `v0` has the element's bit set. */
  selects(index: number): boolean {
    return ((this.bytes[index >> 3] >> (index & 7)) & 1) !== 0;
  }

  readControl(number: number): number | undefined {
    switch (number) {
      case ControlRegister.vstart:
        return this.start;
      case ControlRegister.vxsat:
        return this.saturation;
      case ControlRegister.vxrm:
        return this.rounding;
      case ControlRegister.vcsr:
        return (this.rounding << 1) | this.saturation;
      case ControlRegister.vl:
        return this.length;
      case ControlRegister.vtype:
        return this.type?.bits ?? 2 ** 63;
      case ControlRegister.vlenb:
        return this.registerSize;
      default:
        return undefined;
    }
  }

  /** Does nothing for a register of another unit. */
  writeControl(number: number, value: number): void {
    if (number === ControlRegister.vstart) this.start = value & (this.options.vectorLength - 1);
    if (number === ControlRegister.vxrm) this.rounding = value & 3;
    if (number === ControlRegister.vcsr) this.rounding = (value >> 1) & 3;
    if (number === ControlRegister.vxsat || number === ControlRegister.vcsr) {
      this.saturation = value & 1;
    }
  }
}
