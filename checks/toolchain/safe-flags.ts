import { type Flag, namedPaths, parseFlags } from './flags.js';
import { isInsideTree, isUnderRoots } from './paths.js';

// Flags may come from a patch (a test's `dg-options`), so an external compiler gets only those
// whose shape is known to steer compilation and nothing else.
const knownShapes = [
  /^-([DUIExwP]|O.*|g.*|d[AapPMDNIU]|C|CC|A.+)$/,
  /^-(iquote|isystem|idirafter|include|imacros|isysroot|target|arch)$/,
  /^--(param|sysroot|target=[\w.-]+)$/,
  /^--?(std=[\w+:]+|ansi|pedantic(-errors)?|trigraphs|traditional(-cpp)?|undef)$/,
  /^-(pthread|pipe|pg?|nostdinc(\+\+)?|nostdlib|stdlib=[\w+]+|static|pie|no-pie|l\w+)$/,
  /^-W(?![alp],)/,
  /^-Wp,-[DU][^,]+$/,
  /^-[fm][^/\\|]+$/,
];

// These have such a shape, but load code, run a program, or write or quote a file.
const exceptions =
  /^-(f(pass-)?plugin|fmodule|fuse-ld|fcompare-debug=|foffload|fself-test|fverbose-asm|fdiagnostics-(show-caret|format|generate-patch|add-output|set-output)|fcaret-diagnostics|mllvm|gcc-|gen-)/;

function isSafe({ name }: Flag): boolean {
  return knownShapes.some((shape) => shape.test(name)) && !exceptions.test(name);
}

/** Why an external compiler must not be given these flags, if it must not. */
export function refuseFlags(
  flags: readonly string[],
  includeRoots: readonly string[],
): string | undefined {
  const unsafe = parseFlags(flags).find((flag) => !isSafe(flag));
  if (unsafe) return `'${unsafe.words.join(' ')}' is not passed to an external compiler`;
  const outside = namedPaths(flags).find(
    (path) => /^[=$]/.test(path) || (!isInsideTree(path) && !isUnderRoots(includeRoots, path)),
  );
  return outside && `'${outside}' is outside the tree and the include roots`;
}
