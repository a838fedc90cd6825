import { type Architecture, parseArchitecture } from '../isa/extensions.js';
import { reject } from '../stops.js';
import { parseConstant, type Scope } from './expression.js';
import { LineTable } from './lines.js';
import type { Fixup, Location } from './object.js';
import { Section } from './section.js';
import { SymbolTable } from './symbols.js';

const defaultArchitecture = parseArchitecture('rv64gc');

/** What `.option` sets. */
export interface AssemblyOptions {
  readonly architecture: Architecture;
  readonly isPositionIndependent: boolean;
}

/** One unit, as far as it has been assembled. */
export class Assembly implements Scope {
  readonly symbols = new SymbolTable();
  readonly sections = new Map<string, Section>();
  readonly fixups: Fixup[] = [];
  readonly lines = new LineTable();
  /** Named by `.local`, which makes `.comm` reserve room in this unit. */
  readonly localNames = new Set<string>();
  readonly savedOptions: AssemblyOptions[] = [];
  readonly savedSections: (readonly [current: Section, previous: Section])[] = [];
  options: AssemblyOptions = {
    architecture: defaultArchitecture,
    isPositionIndependent: false,
  };
  section = this.sectionNamed('.text');
  previousSection = this.section;
  line = 0;

  sectionNamed(name: string, flags?: string): Section {
    let section = this.sections.get(name);
    if (!section) this.sections.set(name, (section = new Section(name, flags)));
    return section;
  }

  enter(section: Section): void {
    this.previousSection = this.section;
    this.section = section;
  }

  here(): Location {
    return this.section.here();
  }

  /** Leaves a value for the linker to put into what is emitted next. */
  defer(fixup: Omit<Fixup, 'location' | 'line'>): Fixup {
    const { destination, relocation, value } = fixup;
    const placed = { destination, relocation, value, location: this.here(), line: this.line };
    if (this.section.kind !== 'unloaded') this.fixups.push(placed);
    return placed;
  }

  /** A size or a count. */
  count(text: string | undefined): number {
    const value = parseConstant(text ?? '', this);
    return value < 0n ? reject(`'${text}' is negative`) : Number(value);
  }
}
