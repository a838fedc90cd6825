import { InputError } from '../errors.js';
import type { Tree } from '../patch/tree.js';
import { matchesGlobs } from '../settings/ignore.js';
import type { Settings } from '../settings/settings.js';
import { onBothSides, type Sides } from '../sides.js';
import { tripleOf } from '../toolchain/embedded.js';
import type { Scratch } from '../toolchain/scratch.js';
import type { Toolchain } from '../toolchain/toolchain.js';
import type { Workshop } from '../toolchain/workshop.js';
import { buildCompiler } from './compiler-build.js';
import type { ReviewOptions } from './options.js';

export interface Compilers {
  readonly toolchains: Sides<Toolchain>;
  /** The system compiler, for what the embedded backend cannot build. */
  readonly fallback?: Toolchain;
}

export interface CompilerRequest {
  readonly options: ReviewOptions;
  readonly settings: Settings;
  readonly trees: Sides<Tree>;
  readonly changedPaths: ReadonlySet<string>;
}

/** The command line's choice, then a compiler that the patch changes, then that of the settings. */
async function chooseCommands(
  { options, settings, trees, changedPaths }: CompilerRequest,
  scratch: Scratch,
): Promise<Sides<string | undefined>> {
  const { cc, beforeCc, afterCc } = options;
  const recipe = (cc ?? beforeCc ?? afterCc) === undefined ? settings.build?.compiler : undefined;
  if (recipe && (!recipe.when || [...changedPaths].some(await matchesGlobs(recipe.when)))) {
    options.onProgress?.({ task: 'Building the compiler of each side' });
    return onBothSides(trees, (tree, side) => buildCompiler(recipe, tree, side, scratch));
  }
  const common = cc ?? settings.build?.cc;
  return { before: beforeCc ?? common, after: afterCc ?? common };
}

/** The compilers for each target that the user names, or else for the one that they have. */
export async function openCompilers(
  request: CompilerRequest,
  workshop: Workshop,
  scratch: Scratch,
): Promise<Compilers[]> {
  const targets = new Map(request.options.target?.map((name) => [tripleOf(name), name]));
  const commands = await chooseCommands(request, scratch);
  const open = async (triple?: string): Promise<Compilers> => {
    const toolchains = await workshop.openSides(commands, triple && targets.get(triple));
    const isEmbedded =
      toolchains.before === toolchains.after && toolchains.after.name === 'embedded';
    if (triple !== undefined && !isEmbedded) {
      throw new InputError(
        '--target is for the embedded backend; an external compiler has its own',
      );
    }
    // A compiler for another machine would hide what a patch breaks only on this one.
    return {
      toolchains,
      fallback: isEmbedded ? await workshop.openSystemCompiler(triple) : undefined,
    };
  };
  return Promise.all((targets.size > 0 ? [...targets.keys()] : [undefined]).map(open));
}
