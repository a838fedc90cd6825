import { posix } from 'node:path';
import { distance } from 'fastest-levenshtein';
import { groupBy } from '../groups.js';
import { pathIn } from './locations.js';

/** Past this many paths, looking for a typing error among them costs more than it helps. */
const mostPathsForTypos = 500;

function only<T>(values: readonly T[]): T | undefined {
  return values.length === 1 ? values[0] : undefined;
}

/** Finds which of some paths an author had in mind. */
export class PathGuesser {
  private byBaseName?: ReadonlyMap<string, string[]>;

  constructor(private readonly paths: readonly string[]) {}

  /** The paths that end in the name, or that the name ends in. */
  endingIn(name: string): string[] {
    const rooted = `/${posix.normalize(name)}`;
    return this.namesakes(name).filter(
      (path) => `/${path}`.endsWith(rooted) || rooted.endsWith(`/${path}`),
    );
  }

  /** The one path that a name in a folder can mean: with other folders, or with a slip or two. */
  meantBy(name: string, folder = ''): string | undefined {
    const namesakes = this.namesakes(name);
    // Words that ran into the name would be lost with it.
    if (/\s/.test(name)) return only(namesakes.filter((path) => `/${path}`.endsWith(`/${name}`)));
    if (namesakes.length === 0) return this.mistypedAs(name);
    const whole = posix.normalize(pathIn(folder, name));
    return namesakes.includes(whole) ? whole : (only(this.endingIn(name)) ?? only(namesakes));
  }

  private namesakes(name: string): string[] {
    this.byBaseName ??= groupBy(this.paths, (path) => posix.basename(path));
    return this.byBaseName.get(posix.basename(name)) ?? [];
  }

  private mistypedAs(name: string): string | undefined {
    if (this.paths.length > mostPathsForTypos) return undefined;
    const depth = name.split('/').length;
    const allowed = posix.basename(name).length >= 8 ? 2 : 1;
    const tailOf = (path: string): string => path.split('/').slice(-depth).join('/');
    return only(this.paths.filter((path) => distance(name, tailOf(path)) <= allowed));
  }
}
