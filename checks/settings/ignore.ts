import type { Settings } from './settings.js';

/** Tells the paths that the settings ignore. A glob that names a folder covers all below it. */
export async function ignoredPaths(settings: Settings): Promise<(path: string) => boolean> {
  if (!settings.ignore?.length) return () => false;
  const { default: picomatch } = await import('picomatch');
  const globs = settings.ignore.map((glob) => glob.replace(/^\.?\/|\/$/g, ''));
  const matches = picomatch(
    globs.flatMap((glob) => [glob, `${glob}/**`]),
    { dot: true },
  );
  return (path) => matches(path);
}
