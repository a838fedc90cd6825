import type { Settings } from './settings.js';

/** Tells the paths that one of the globs matches. One that names a folder covers all below it. */
export async function matchesGlobs(globs: readonly string[]): Promise<(path: string) => boolean> {
  const patterns = globs.map((glob) => glob.replace(/^\.?\/|\/$/g, '')).filter(Boolean);
  if (patterns.length === 0) return () => false;
  const { default: picomatch } = await import('picomatch');
  const matches = picomatch(
    patterns.flatMap((pattern) => [pattern, `${pattern}/**`]),
    { dot: true },
  );
  return (path) => matches(path);
}

export function ignoredPaths(settings: Settings): Promise<(path: string) => boolean> {
  return matchesGlobs(settings.ignore ?? []);
}
