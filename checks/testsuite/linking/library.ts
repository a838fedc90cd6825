import { posix } from 'node:path';
import type { AssemblyUnit } from '../../../codegen-core/simulator/simulation.js';
import type { Tree } from '../../patch/tree.js';
import { once, remember } from '../../remember.js';
import type { IncludeScanner } from '../../toolchain/includes.js';
import type { Compilation, Toolchain, Unit } from '../../toolchain/toolchain.js';
import { Undecidable } from '../tcl/errors.js';
import { type ProjectSource, ProjectSources } from './project-sources.js';
import { type Symbols, symbolsOf, systemNames } from './symbols.js';

type Built = Compilation & Symbols;

const customaryFolders = ['.', 'src', 'lib'];
/** Up to here every nearby source may be compiled, which finds the names that macros make. */
const fewSources = 40;

/** The state of one link. */
class Link {
  readonly members: AssemblyUnit[] = [];
  readonly missing = new Set<string>();
  private readonly defined = new Set<string>();

  add({ defined, used }: Symbols): void {
    for (const name of defined) this.defined.add(name);
    for (const name of used) this.missing.add(name);
    for (const name of this.missing) if (this.defined.has(name)) this.missing.delete(name);
  }

  /** Takes a source if it defines a missing name, and tells whether it did. */
  offer({ file, defines }: ProjectSource, built: Built): boolean {
    const isWanted = (name: string): boolean => this.missing.has(name);
    // A source that the compiler rejects is broken, and the failed link says so.
    if (built.failure && built.failure.kind !== 'rejected' && [...defines].some(isWanted)) {
      throw new Undecidable(`it needs ${file}, which was not built (${built.failure.reason})`);
    }
    if (!built.defined.some(isWanted) || built.defined.includes('main')) return false;
    this.members.push({ name: file.replace(/\.c$/, '.s'), text: built.output });
    this.add(built);
    return true;
  }
}

/**
 * Links a test with its project as a linker does with an archive: it takes the sources that define
 * what the test uses, and what those use. Those beside the test and its headers come first.
 */
export class ProjectLibrary {
  readonly sources: ProjectSources;
  private readonly compiled = new Map<string, Promise<Built>>();
  private readonly isSystemName = once(systemNames);

  constructor(
    private readonly tree: Tree,
    private readonly toolchain: Toolchain,
    private readonly includes: IncludeScanner,
    private readonly flagsFor: (file: string) => readonly string[],
  ) {
    this.sources = new ProjectSources(tree);
  }

  /** The folders of a test and of the headers that it includes, and the customary ones. */
  async foldersNear(units: readonly Unit[]): Promise<Set<string>> {
    const included = [...(await this.included(units))];
    return new Set([...included.map((path) => posix.dirname(path)), ...customaryFolders]);
  }

  async membersFor(units: readonly Unit[]): Promise<AssemblyUnit[]> {
    const link = new Link();
    for (const built of await Promise.all(units.map((unit) => this.compile(unit)))) link.add(built);
    const included = await this.included(units);
    const nearby = await this.sources.inFolders(await this.foldersNear(units));
    const offer = async (sources: readonly ProjectSource[]): Promise<boolean> => {
      const others = sources.filter(({ file }) => !included.has(file));
      const built = await Promise.all(
        others.map(({ file }) => this.compile({ file, flags: this.flagsFor(file) })),
      );
      return others.filter((source, index) => link.offer(source, built[index])).length > 0;
    };
    for (;;) {
      if (await offer(defining(nearby, [...link.missing]))) continue;
      const own = [...link.missing].filter((name) => !this.isSystemName()(name));
      if (own.length === 0) break;
      if (nearby.length <= fewSources && (await offer(nearby))) continue;
      if (!(await offer(defining(await this.sources.all(), own)))) break;
    }
    return link.members;
  }

  private async included(units: readonly Unit[]): Promise<Set<string>> {
    const found = await Promise.all(units.map((one) => this.includes.dependencies(this.tree, one)));
    return new Set(found.flatMap(({ files }) => [...files]));
  }

  private compile(unit: Unit): Promise<Built> {
    return remember(this.compiled, JSON.stringify(unit), async () => {
      const compilation = await this.toolchain.compile(this.tree, unit);
      return { ...compilation, ...symbolsOf(compilation.output) };
    });
  }
}

function defining(sources: readonly ProjectSource[], names: readonly string[]): ProjectSource[] {
  return sources.filter(({ defines }) => names.some((name) => defines.has(name)));
}
