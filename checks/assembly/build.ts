import type { Tree } from '../patch/tree.js';
import { onBothSides, type Sides } from '../sides.js';
import { joinWords } from '../toolchain/flags.js';
import type { Compilation, Toolchain } from '../toolchain/toolchain.js';
import type { AffectedUnit } from './affected.js';
import { compareAssembly } from './compare.js';
import { compareVectorization } from './loops/changes.js';
import type { UnitReport } from './report.js';

export interface Builders {
  readonly trees: Sides<Tree>;
  /** For each file that is renamed, its path before. */
  readonly oldPaths: ReadonlyMap<string, string>;
  readonly toolchains: Sides<Toolchain>;
  /** Builds both sides of a unit where the toolchains cannot build one of them. */
  readonly fallback?: Toolchain;
  readonly flagsFor: (file: string) => readonly string[];
}

interface Attempt extends Sides<Compilation> {
  readonly toolchains: Sides<Toolchain>;
  readonly flags: readonly string[];
}

const absent: Compilation = { output: '', diagnostics: '', remarks: [] };

/** Unoptimized code says little about a patch, so a build that names no level gets `-O2`. */
function withOptimization(flags: readonly string[], toolchains: Sides<Toolchain>): string[] {
  const words = [...flags, ...toolchains.before.command, ...toolchains.after.command];
  return words.some((word) => word.startsWith('-O')) ? [...flags] : ['-O2', ...flags];
}

/** All the flags that a unit is built with. `-g1` adds line numbers and changes no code. */
export function listingFlags(flags: readonly string[], toolchains: Sides<Toolchain>): string[] {
  return [...withOptimization(flags, toolchains), '-g1'];
}

async function attempt(unit: AffectedUnit, builders: Builders): Promise<Attempt> {
  const { trees, toolchains } = builders;
  const flags = withOptimization(builders.flagsFor(unit.file), toolchains);
  const compilations = await onBothSides(toolchains, async (toolchain, side) => {
    const file = unit.paths[side];
    return file === undefined
      ? absent
      : toolchain.compile(trees[side], { file, flags: listingFlags(flags, toolchains) });
  });
  return { ...compilations, toolchains, flags };
}

function explain({ before, after }: Attempt, { paths }: AffectedUnit): string | undefined {
  if (before.failure && after.failure) return after.failure.reason;
  if (after.failure) return (paths.before ? 'only with the patch: ' : '') + after.failure.reason;
  return before.failure && `without the patch: ${before.failure.reason}`;
}

function describe({ file, paths }: AffectedUnit, { before, after }: Sides<Toolchain>): UnitReport {
  return {
    file,
    oldFile: paths.before === file ? undefined : paths.before,
    compiler: after.name,
    beforeCompiler: before === after ? undefined : before.name,
    status: 'not-built',
    functions: [],
    data: [],
  };
}

export function notBuilt(
  unit: AffectedUnit,
  toolchains: Sides<Toolchain>,
  reason: string,
): UnitReport {
  return { ...describe(unit, toolchains), reason };
}

async function describeAttempt(
  unit: AffectedUnit,
  { toolchains, flags }: Attempt,
): Promise<UnitReport> {
  const { name, command: words } = toolchains.after;
  const compiler = name === 'embedded' ? joinWords(words) : name;
  const command = `${compiler} ${joinWords(['-S', ...flags, unit.file])}`;
  return { ...describe(unit, toolchains), target: await toolchains.after.target(), flags, command };
}

async function reportBuilt(
  unit: AffectedUnit,
  built: Attempt,
  { trees, oldPaths }: Builders,
): Promise<UnitReport> {
  const assembly = { before: built.before.output, after: built.after.output };
  const difference = await compareAssembly(assembly, trees);
  const differs = difference.functions.length + difference.data.length > 0;
  const { before, after } = unit.paths;
  const status = !before ? 'added' : !after ? 'removed' : differs ? 'changed' : 'unchanged';
  const remarks = { before: built.before.remarks, after: built.after.remarks };
  const vectorization = await compareVectorization(remarks, trees, oldPaths);
  return { ...(await describeAttempt(unit, built)), status, ...difference, vectorization };
}

async function reportFailed(unit: AffectedUnit, failed: Attempt): Promise<UnitReport> {
  const builtBefore = unit.paths.before !== undefined && !failed.before.failure;
  const broken = builtBefore && failed.after.failure?.kind === 'rejected';
  const mended = failed.after.failure ? undefined : true;
  const report = await describeAttempt(unit, failed);
  return { ...report, reason: explain(failed, unit), broken: broken || undefined, mended };
}

export async function buildUnit(unit: AffectedUnit, builders: Builders): Promise<UnitReport> {
  const { toolchains, fallback } = builders;
  if (unit.obstacle) return notBuilt(unit, toolchains, unit.obstacle);
  const first = await attempt(unit, builders);
  const reason = explain(first, unit);
  if (reason === undefined) return reportBuilt(unit, first, builders);
  if (!fallback) return reportFailed(unit, first);
  const second = await attempt(unit, {
    ...builders,
    toolchains: { before: fallback, after: fallback },
  });
  if (explain(second, unit) !== undefined) return reportFailed(unit, second);
  return { ...(await reportBuilt(unit, second, builders)), reason };
}
