/** The flags that let floating arithmetic stray from the source's, and those that stand for them. */
import type { Options } from './options.js';

const UNSAFE = ['associative-math', 'no-signed-zeros', 'no-trapping-math'];

const GROUPS: ReadonlyMap<string, readonly string[]> = new Map([
  ['unsafe-math-optimizations', UNSAFE],
  ['fast-math', [...UNSAFE, 'finite-math-only', 'no-math-errno']],
]);

function opposite(flag: string): string {
  return flag.startsWith('no-') ? flag.slice('no-'.length) : `no-${flag}`;
}

/** Puts a group's members after it. `-Ofast` comes first, so that any `-f` flag overrides it. */
export function expandFastMath({ switches, isFast }: Options): void {
  const given = switches.splice(0);
  for (const flag of isFast ? ['fast-math', ...given] : given)
    switches.push(flag, ...(GROUPS.get(flag) ?? GROUPS.get(opposite(flag))?.map(opposite) ?? []));
}
