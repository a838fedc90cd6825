import { setFlagsFromString } from 'node:v8';

/** For the V8 of Node.js 20 alone: later ones have other tiers, and complain of unknown flags. */
const LATER_OPTIMIZATION = '--interrupt-budget=1000000';

/**
 * For work with thousands of warm functions and few hot ones. By default V8 optimizes them all,
 * inlining as it goes, which on zlib takes twice as long as the compilation itself.
 */
export function stopInlining(): void {
  setFlagsFromString('--no-turbo-inlining');
}

/** Applies to the whole process, its threads included. */
export function tuneEngineForCompiler(): void {
  stopInlining();
  setFlagsFromString('--semi-space-growth-factor=16');
  if (process.versions.v8.startsWith('11.3.')) setFlagsFromString(LATER_OPTIMIZATION);
}
