export interface AssemblyUnit {
  /** For messages, such as `inflate.s`. */
  readonly name: string;
  readonly text: string;
}

export interface Limits {
  /** Work done in the C library counts towards this too, at a fixed rate. */
  readonly instructions: number;
  /** In bytes: the pages that the program has touched, and its files. */
  readonly memory: number;
  /** In bytes: standard output and standard error together. */
  readonly output: number;
}

export const defaultLimits: Limits = {
  instructions: 10_000_000_000,
  memory: 512 * 2 ** 20,
  output: 16 * 2 ** 20,
};

export type OutputStream = 'stdout' | 'stderr';

export const VectorLength = { least: 128, most: 65536 } as const;

export function isVectorLength(bits: number): boolean {
  const isInRange = bits >= VectorLength.least && bits <= VectorLength.most;
  return isInRange && Number.isInteger(Math.log2(bits));
}

/** Where the V extension leaves a machine the choice. Right code works with any of them. */
export interface VectorOptions {
  /** VLEN, in bits. By default the least that the units' architectures allow. */
  readonly vectorLength?: number;
  /** Agnostic elements become all ones, instead of staying as they are. */
  readonly agnosticOnes?: boolean;
  /** Where more than one vector's worth is left, but less than two, `vsetvli` takes half. */
  readonly halvesLength?: boolean;
}

export interface SimulationRequest extends VectorOptions {
  readonly units: readonly AssemblyUnit[];
  /** All of `argv`, the program's name first. */
  readonly arguments?: readonly string[];
  readonly environment?: Readonly<Record<string, string>>;
  /** Standard input: all of it, or a source that gives an empty piece at the end. */
  readonly input?: Uint8Array | (() => Uint8Array);
  readonly limits?: Partial<Limits>;
  /** Sees the output as it is written. */
  readonly onOutput?: (stream: OutputStream, bytes: Uint8Array) => void;
}

export interface Refusal {
  /**
   * `rejected`: the assembler or the linker found an error.
   * `unsupported`: the program may be right, but needs something that the simulator lacks.
   */
  readonly kind: 'rejected' | 'unsupported';
  readonly message: string;
}

/** How a run ended. Each `message` is one line that stands alone, and names the function. */
export type Ending =
  | Refusal
  | { readonly kind: 'exit'; readonly status: number; readonly message: string }
  | {
      /** A wild access, an illegal instruction, `abort` or `raise`. */
      readonly kind: 'signal';
      /** Linux's number. */
      readonly signal: number;
      readonly function: string;
      readonly message: string;
    }
  | {
      readonly kind: 'limit';
      readonly limit: keyof Limits;
      readonly function: string;
      readonly message: string;
    };

export interface SimulationResult {
  readonly ending: Ending;
  /** Standard output and standard error together, in the order written. */
  readonly output: Uint8Array;
  /** AddressSanitizer's reports, which are in `output` too. A program cannot forge these. */
  readonly sanitizerLog: string;
  /** Machine instructions executed in the units' own code. The C library adds none. */
  readonly instructions: number;
  /** The same by function, for those that ran. Static functions of one name are added up. */
  readonly functions: ReadonlyMap<string, number>;
  /** How often each function of the C library was called. */
  readonly libraryCalls: ReadonlyMap<string, number>;
}
