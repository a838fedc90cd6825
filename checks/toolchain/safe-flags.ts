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
  /^-(-?save-temps|shared|r|s|rdynamic|no(startfiles|defaultlibs)|static-[\w+]+|-coverage)$/,
  /^-(M[MDGP]?|MMD|M[TQ]|Q|ffile-prefix-map=.*)$/,
  /^-([cS]|no-integrated-cpp|-(help|completion)=[\w^,-]+)$/,
  /^-W(?![alp],)/,
  /^-Wl,(--(no-)?(gc-sections|as-needed|relax|undefined|warn-\w+)|-z,\w+|--?(wrap|defsym)[=,][\w=]+)$/,
  /^-Wa,(-m[\w=+.-]+|--(no)?execstack|--(no-|fatal-)?warn(ings)?)$/,
  /^-Wp,-[DU][^,]+$/,
  /^-[fm][^/\\|]+$/,
];

// These have such a shape, but load code or run a program.
const executing =
  /^-(f(pass-)?plugin|fmodule|fuse-ld|fcompare-debug=|foffload|fself-test|mllvm|gcc-|gen-)/;

// These write a file of their choice or quote one, which `#line` can make any file.
const revealing =
  /^-f(verbose-asm|diagnostics-(show-caret|format|generate-patch|add-output|set-output|path-format=inline)|caret-diagnostics|(dump|opt-info)[\w-]*=)/;

function isSafe({ name }: Flag, trusted: boolean): boolean {
  const isKnown = knownShapes.some((shape) => shape.test(name));
  return isKnown && !executing.test(name) && (trusted || !revealing.test(name));
}

/** Why an external compiler must not be given these flags, if it must not. */
export function refuseFlags(
  flags: readonly string[],
  includeRoots: readonly string[],
  trusted = false,
): string | undefined {
  const unsafe = parseFlags(flags).find((flag) => !isSafe(flag, trusted));
  if (unsafe) return `'${unsafe.words.join(' ')}' is not passed to an external compiler`;
  const outside = namedPaths(flags).find(
    (path) => /^[=$]/.test(path) || (!isInsideTree(path) && !isUnderRoots(includeRoots, path)),
  );
  return outside && `'${outside}' is outside the tree and the include roots`;
}
