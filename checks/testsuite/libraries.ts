import { posix } from 'node:path';
import type { Tree } from '../patch/tree.js';
import { remember } from '../remember.js';
import type { IncludeScanner } from '../toolchain/includes.js';
import { unitLanguage } from '../toolchain/languages.js';
import type { Compilation, Toolchain, Unit } from '../toolchain/toolchain.js';
import { listFolder, readText } from './files.js';
import { Undecidable } from './tcl/errors.js';
import { sourceKind } from './test-files.js';

export interface Member {
  readonly file: string;
  readonly assembly: string;
}

interface Symbols {
  readonly defined: readonly string[];
  readonly used: readonly string[];
}

interface Candidate {
  readonly file: string;
  /** The names that its text seems to define. */
  readonly names: ReadonlySet<string>;
}

const customaryFolders = ['.', 'src', 'lib'];
/** Up to here every candidate is compiled, which also finds the names that macros make. */
const fewCandidates = 40;

function symbolsOf(assembly: string): Symbols {
  const labels = new Set(assembly.match(/^[\w.$]+(?=:)|(?<=^\s*\.(?:comm|set)\s+)[\w.$]+/gm));
  const exported = assembly.match(/(?<=^\s*\.(?:globa?l|weak|comm)\s+)[\w.$]+/gm) ?? [];
  const operands = assembly.replace(/^\s*\.(?:string|ascii|asciz|file|ident)\b.*|^\s*\S+/gm, '');
  const names = new Set(operands.match(/(?<![\w.%])[A-Za-z_]\w*/g));
  return {
    defined: exported.filter((name) => labels.has(name)),
    used: [...names].filter((name) => !labels.has(name)),
  };
}

/** A definition starts in the first column, and is no `extern`, `static` or prototype. */
function seemingDefinitions(source: string): Set<string> {
  const lines = source.match(/^(?!extern\b|static\b|typedef\b)\w.*/gm) ?? [];
  return new Set(
    lines.flatMap((line) => (/\);\s*$/.test(line) ? [] : (/\w+(?=\s*[(=;[])/.exec(line) ?? []))),
  );
}

/**
 * Links a test with its project as a linker does with an archive: it takes the sources that define
 * what the test uses, and what those use. The candidates lie beside the test and its headers.
 */
export class ProjectLibrary {
  private readonly folders = new Map<string, Promise<Candidate[]>>();
  private readonly compiled = new Map<string, Promise<Compilation & Symbols>>();

  constructor(
    private readonly tree: Tree,
    private readonly toolchain: Toolchain,
    private readonly includes: IncludeScanner,
    private readonly flagsFor: (file: string) => readonly string[],
  ) {}

  /** The units that a test might be linked with. Finding them compiles nothing. */
  async candidateUnits(units: readonly Unit[]): Promise<Unit[]> {
    return (await this.candidates(units)).map(({ file }) => this.unitOf(file));
  }

  async membersFor(units: readonly Unit[]): Promise<Member[]> {
    const candidates = await this.candidates(units);
    if (candidates.length === 0) return [];
    const own = await Promise.all(units.map((unit) => this.compile(unit)));
    const defined = new Set(own.flatMap((symbols) => symbols.defined));
    const members: Member[] = [];
    for (let used = own.flatMap((symbols) => symbols.used); used.length > 0;) {
      const missing = new Set(used.filter((name) => !defined.has(name)));
      used = [];
      for (const { file, names, built } of await this.tryCandidates(candidates, missing)) {
        const isWanted = (name: string): boolean => missing.has(name) && !defined.has(name);
        // A source that the compiler rejects is broken, and the failed link says so. Else we cannot tell.
        if (built.failure && built.failure.kind !== 'rejected' && [...names].some(isWanted)) {
          throw new Undecidable(`it needs ${file}, which was not built (${built.failure.reason})`);
        }
        if (!built.defined.some(isWanted)) continue;
        members.push({ file, assembly: built.output });
        for (const name of built.defined) defined.add(name);
        used.push(...built.used);
      }
    }
    return members;
  }

  unitOf(file: string): Unit {
    return { file, flags: this.flagsFor(file) };
  }

  private tryCandidates(
    candidates: readonly Candidate[],
    missing: ReadonlySet<string>,
  ): Promise<(Candidate & { built: Compilation & Symbols })[]> {
    const isPromising = ({ names }: Candidate): boolean =>
      [...missing].some((name) => names.has(name));
    const tried = candidates.length <= fewCandidates ? candidates : candidates.filter(isPromising);
    return Promise.all(
      tried.map(async (one) => ({ ...one, built: await this.compile(this.unitOf(one.file)) })),
    );
  }

  private compile(unit: Unit): Promise<Compilation & Symbols> {
    return remember(this.compiled, JSON.stringify(unit), async () => {
      const compilation = await this.toolchain.compile(this.tree, unit);
      return { ...compilation, ...symbolsOf(compilation.output) };
    });
  }

  private async candidates(units: readonly Unit[]): Promise<Candidate[]> {
    const found = await Promise.all(
      units.map((unit) => this.includes.dependencies(this.tree, unit)),
    );
    const included = new Set(found.flatMap(({ files }) => [...files]));
    const folders = new Set([...[...included].map(posix.dirname), ...customaryFolders]);
    const lists = await Promise.all([...folders].map((folder) => this.candidatesIn(folder)));
    return lists.flat().filter(({ file }) => !included.has(file));
  }

  private candidatesIn(folder: string): Promise<Candidate[]> {
    return remember(this.folders, folder, async () => {
      const files = (await listFolder(this.tree, folder)).filter(
        (file) => unitLanguage(file) === 'C',
      );
      const candidates = files.map(async (file) => {
        if ((await sourceKind(this.tree, file)) !== 'other') return [];
        return { file, names: seemingDefinitions((await readText(this.tree, file)) ?? '') };
      });
      return (await Promise.all(candidates)).flat();
    });
  }
}
