import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, utimesSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import writeFileAtomic from 'write-file-atomic';
import { errorCode, InputError } from '../errors.js';
import { remember } from '../remember.js';

/** An entry is `v1/<two digits of its key>/<key>`: gzipped JSON, so its checksum shows any damage. */
const formatFolder = 'v1';
const bucketCount = 256;
const defaultBytes = 2 ** 30;

interface Entry<T> {
  readonly key: string;
  /** How each file outside the tree stood when the value was computed. */
  readonly stamps: Readonly<Record<string, string>>;
  readonly value: T;
}

export interface Computed<T> {
  readonly value: T;
  /** False where a second try might end otherwise, as after a time limit. */
  readonly isRepeatable: boolean;
  /** The files on the disk that it depends on, such as system headers. */
  readonly reads?: readonly string[];
}

/** Changes whenever the file does. */
export function stampOf(path: string): string {
  try {
    const { size, mtimeMs, ctimeMs } = statSync(path);
    return `${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return 'absent';
  }
}

export function digest(parts: Iterable<string | Uint8Array>): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(`${Buffer.byteLength(part)}:`).update(part);
  return hash.digest('hex');
}

function parseSize(text: string): number {
  const [, digits, unit] = /^(\d+)([KMG]?)$/i.exec(text) ?? [];
  if (!digits) throw new InputError(`GNIT_CACHE_SIZE is '${text}', not a size such as 500M, or 0`);
  return Number(digits) * 1024 ** ' KMG'.indexOf(unit.toUpperCase() || ' ');
}

/**
 * Results by the digest of all that decides them. Entries appear by a rename and are never
 * changed, so processes share a cache without locks, and one that is killed leaves it sound.
 */
export class BuildCache {
  /** What is being computed, and what could not be stored. */
  private readonly pending = new Map<string, Promise<unknown>>();
  private readonly stamps = new Map<string, string>();
  private readonly grownBuckets = new Set<string>();

  constructor(
    private readonly folder: string,
    private readonly maximumBytes: number,
  ) {}

  static fromEnvironment({
    XDG_CACHE_HOME: home = '',
    GNIT_CACHE_SIZE: size,
  }: NodeJS.ProcessEnv): BuildCache {
    // The XDG specification says to ignore a relative path.
    const folder = join(isAbsolute(home) ? home : join(homedir(), '.cache'), 'gnit');
    return new BuildCache(folder, size ? parseSize(size) : defaultBytes);
  }

  /** The value must survive JSON. */
  obtain<T>(key: string, compute: () => Promise<Computed<T>>): Promise<T> {
    const stored = this.pending.has(key) ? undefined : this.read<T>(key);
    if (stored) return Promise.resolve(stored.value);
    return remember(this.pending, key, async () => {
      const { value, isRepeatable, reads = [] } = await compute();
      const stamps = Object.fromEntries(reads.map((path) => [path, this.stamp(path)]));
      if (isRepeatable && this.write({ key, stamps, value })) this.pending.delete(key);
      return value;
    }) as Promise<T>;
  }

  /** Keys spread evenly, so bounding each bucket that grew bounds the whole without reading it all. */
  trim(): void {
    for (const bucket of this.grownBuckets)
      tolerating(() => trimBucket(bucket, this.maximumBytes / bucketCount));
    this.grownBuckets.clear();
  }

  private stamp(path: string): string {
    return remember(this.stamps, path, () => stampOf(path));
  }

  private pathOf(key: string): string {
    return join(this.folder, formatFolder, key.slice(0, 2), key);
  }

  private read<T>(key: string): Entry<T> | undefined {
    if (this.maximumBytes === 0) return undefined;
    const path = this.pathOf(key);
    try {
      const entry = JSON.parse(gunzipSync(readFileSync(path)).toString()) as Entry<T>;
      const isCurrent = Object.entries(entry.stamps).every(
        ([file, stamp]) => this.stamp(file) === stamp,
      );
      if (entry.key !== key || !isCurrent) return undefined;
      tolerating(() => utimesSync(path, new Date(), new Date()));
      return entry;
    } catch {
      // Absent or damaged: either way it is built anew.
      return undefined;
    }
  }

  private write<T>(entry: Entry<T>): boolean {
    if (this.maximumBytes === 0) return false;
    const path = this.pathOf(entry.key);
    this.grownBuckets.add(dirname(path));
    return tolerating(() => {
      mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
      writeFileAtomic.sync(path, gzipSync(JSON.stringify(entry), { level: 1 }), { fsync: false });
    });
  }
}

/** A full or read-only disk, or another process's trimming, costs only time. */
function tolerating(work: () => void): boolean {
  try {
    work();
    return true;
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return false;
  }
}

/** Keeps the entries that were used last. What a killed writer left ages out with the rest. */
function trimBucket(bucket: string, maximumBytes: number): void {
  const files = readdirSync(bucket).flatMap((name) => {
    const status = statSync(join(bucket, name), { throwIfNoEntry: false });
    return status ? { path: join(bucket, name), size: status.size, used: status.mtimeMs } : [];
  });
  let room = maximumBytes;
  for (const { path, size } of files.sort((left, right) => right.used - left.used)) {
    if (size <= room) room -= size;
    else rmSync(path, { force: true, recursive: true });
  }
}
