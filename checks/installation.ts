import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

interface Manifest {
  readonly version: string;
  readonly description: string;
}

const root = dirname(createRequire(import.meta.url).resolve('gnit/package.json'));

/** A path inside gnit's own package, the same from the sources and from the bundle. */
export function installedPath(...segments: string[]): string {
  return join(root, ...segments);
}

/** gnit's own `package.json`. */
export function manifest(): Manifest {
  return createRequire(import.meta.url)('gnit/package.json') as Manifest;
}
