import type { TypeLayout } from './layout.js';

/** What the command line says about the machine. */
export interface TargetOptions {
  /** `--target=`: an architecture or a triple. */
  readonly triple?: string;
  /** Every flag that starts with `-m`, in order and as written. */
  readonly machineFlags: readonly string[];
  /** `executable` is `-fPIE`, the default, and `library` is `-fPIC`. */
  readonly positionIndependence?: 'none' | 'executable' | 'library';
}

export interface Target {
  /** As in `/usr/<triple>/include`. */
  readonly triple: string;
  readonly layout: TypeLayout;
  /** The machine's own macros. Those that follow from `layout` are the front end's to derive. */
  readonly macros: Readonly<Record<string, string>>;
}
