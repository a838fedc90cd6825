// Tells whether two errors, each of its own version of the code, are one error.
import type { Frame } from '../../finding.js';
import { remember } from '../../remember.js';
import { onBothSides, type Sides } from '../../sides.js';
import { LinePlaces } from '../../text/line-places.js';
import type { SourceLines } from './locate.js';
import { isLeak, type MemoryError } from './report.js';

/** An error, with the file of the test that made it. */
export interface Sighting {
  readonly error: MemoryError;
  readonly testFile: string;
}

type Texts = ReadonlyMap<string, readonly string[]>;

/** A frame in the tree's own code. */
type Site = Frame & { readonly file: string; readonly line: number };

function ownFrames({ backtraces }: MemoryError, event = backtraces[0].event): Site[] {
  const frames = backtraces.find((one) => one.event === event)?.frames ?? [];
  return frames.filter((frame): frame is Site => !!frame.file && !!frame.line);
}

/** One function allocates for many, so a leak is told by its callers, whatever test calls those. */
function leakCallers({ error, testFile }: Sighting): Site[] {
  const callers = isLeak(error) ? ownFrames(error).slice(1) : [];
  return callers.filter(({ file }) => file !== testFile || error.file === testFile);
}

/** The same for the errors of one side that a reader takes for one. */
export function faultOf(sighting: Sighting): string {
  const { kind, file, line, object } = sighting.error;
  return JSON.stringify([kind, file, line, object?.name, leakCallers(sighting)]);
}

async function readTexts(sightings: readonly Sighting[], sources: SourceLines): Promise<Texts> {
  const frames = sightings.flatMap(({ error }) => error.backtraces).flatMap((one) => one.frames);
  const files = [...new Set(frames.flatMap(({ file }) => file ?? []))];
  return new Map(
    await Promise.all(files.map(async (file) => [file, await sources.of(file)] as const)),
  );
}

export class ErrorMatcher {
  private readonly places = new Map<string, LinePlaces>();

  private constructor(
    private readonly texts: Sides<Texts>,
    private readonly oldPaths: ReadonlyMap<string, string>,
  ) {}

  /** `oldPaths` has those of the renamed files. */
  static async among(
    sightings: Sides<readonly Sighting[]>,
    sources: Sides<SourceLines>,
    oldPaths: ReadonlyMap<string, string>,
  ): Promise<ErrorMatcher> {
    const texts = await onBothSides(sightings, (ofSide, side) => readTexts(ofSide, sources[side]));
    return new ErrorMatcher(texts, oldPaths);
  }

  isSame(before: Sighting, after: Sighting): boolean {
    if (before.error.kind !== after.error.kind) return false;
    if (before.error.access?.kind !== after.error.access?.kind) return false;
    const [oldSite, site] = [before, after].map(({ error }) => ownFrames(error).at(0));
    // Without line numbers, all that ties two errors together is their test.
    if (!oldSite && !site) return this.isSameFile(before.testFile, after.testFile);
    if (!this.isSameLine(oldSite, site)) return false;
    return isLeak(after.error)
      ? this.hasSameCallers(before, after)
      : this.isSameObject(before.error, after.error);
  }

  /** An object may be renamed, resized or allocated elsewhere, as long as one of these stays. */
  private isSameObject(before: MemoryError, after: MemoryError): boolean {
    const [oldSite, site] = [before, after].map((error) => ownFrames(error, 'allocated').at(0));
    return (
      before.object?.size === after.object?.size ||
      (before.object?.name !== undefined && before.object.name === after.object?.name) ||
      this.isSameLine(oldSite, site)
    );
  }

  /** The patch may put a function between two of them, or take one out. */
  private hasSameCallers(before: Sighting, after: Sighting): boolean {
    const [old, fresh] = [leakCallers(before), leakCallers(after)];
    if ((old.length === 0) !== (fresh.length === 0)) {
      return before.error.object?.size === after.error.object?.size;
    }
    const shared = fresh.filter((frame) => old.some((other) => this.isSameCall(other, frame)));
    return shared.length >= Math.min(old.length, fresh.length);
  }

  /** A call that is both edited and moved is known by its function. */
  private isSameCall(before: Site, after: Site): boolean {
    if (this.isSameLine(before, after)) return true;
    const places = before.function === after.function && this.placesFor(before, after);
    return !!places && !places.isKept('before', before.line) && !places.isKept('after', after.line);
  }

  private isSameFile(before: string, after: string): boolean {
    return before === (this.oldPaths.get(after) ?? after);
  }

  private linesAround(before: Site, after: Site): Sides<readonly string[]> {
    return {
      before: this.texts.before.get(before.file) ?? [],
      after: this.texts.after.get(after.file) ?? [],
    };
  }

  /** Nothing unless they are in two versions of one file. */
  private placesFor(before: Site, after: Site): LinePlaces | undefined {
    if (!this.isSameFile(before.file, after.file)) return undefined;
    return remember(this.places, after.file, () => new LinePlaces(this.linesAround(before, after)));
  }

  /** Whether the patch keeps the one line as the other, edits it in its place, or moves it. */
  private isSameLine(before: Site | undefined, after: Site | undefined): boolean {
    if (!before || !after) return false;
    const places = this.placesFor(before, after);
    const relation = places?.relation({ before: before.line, after: after.line });
    if (relation === 'kept') return true;
    if (relation === 'edited' && before.function === after.function) return true;
    // A line that stays where it was has not moved, however like it another is.
    if (places?.isKept('before', before.line)) return false;
    const lines = this.linesAround(before, after);
    const [old, fresh] = [lines.before.at(before.line - 1), lines.after.at(after.line - 1)];
    return old?.replace(/\s/g, '') === fresh?.replace(/\s/g, '');
  }
}
