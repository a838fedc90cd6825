import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** A path inside gnit's own package, the same from the sources and from the bundle. */
export function installedPath(...segments: string[]): string {
  const manifest = createRequire(import.meta.url).resolve('gnit/package.json');
  return join(dirname(manifest), ...segments);
}
