import { posix } from 'node:path';
import type { Backtrace, Frame } from '../../finding.js';
import type { Tree } from '../../patch/tree.js';
import { remember } from '../../remember.js';
import { splitLines } from '../../text/decode.js';
import { isInsideTree } from '../../toolchain/paths.js';
import { withoutScratchFolder } from '../../toolchain/scratch.js';
import { readText } from '../files.js';
import type { MemoryError, SanitizerReport } from './report.js';

const mostFrames = 30;
const runtimePrefix = /^(?:_+interceptor_|__(?:asan|hwasan|sanitizer)_(?=mem|\w*alloc$|free$))/;

/** The lines of a tree's files. */
export class SourceLines {
  private readonly files = new Map<string, Promise<string[]>>();

  constructor(readonly tree: Tree) {}

  of(file: string): Promise<string[]> {
    return remember(this.files, file, async () =>
      splitLines((await readText(this.tree, file)) ?? ''),
    );
  }
}

async function placeFrame(frame: Frame, tree: Tree): Promise<Frame> {
  // A clone such as `scan.part.0` is the compiler's doing, and may exist on one side only.
  const name = frame.function?.replace(runtimePrefix, '').replace(/(?<=^\w+)\.[\w.]+$/, '');
  const file = frame.file && posix.normalize(withoutScratchFolder(frame.file));
  const isOwn = file && frame.line && isInsideTree(file) && (await tree.has(file));
  return isOwn ? { function: name, file, line: frame.line } : { function: name };
}

/** From the library function that the tree's code called, if any, out to the last of that code. */
async function placeBacktrace({ event, frames }: Backtrace, tree: Tree): Promise<Backtrace> {
  const placed = await Promise.all(frames.map((frame) => placeFrame(frame, tree)));
  const first = placed.findIndex(({ file }) => file);
  if (first < 0) return { event, frames: placed.slice(0, mostFrames) };
  const callsLibrary = first > 0 && !/^__(?:asan|hwasan)_/.test(placed[first - 1].function ?? '');
  const own = placed.slice(
    first - Number(callsLibrary),
    placed.findLastIndex(({ file }) => file) + 1,
  );
  return { event, frames: own.slice(0, mostFrames) };
}

/** Ties a report to the lines of the tree that its test was built from. */
export async function locateReport(
  report: SanitizerReport,
  test: { readonly file: string; readonly name: string },
  sources: SourceLines,
): Promise<MemoryError> {
  const backtraces = await Promise.all(
    report.backtraces.map((backtrace) => placeBacktrace(backtrace, sources.tree)),
  );
  const site = backtraces[0].frames.find(({ file }) => file);
  const { file = test.file, line = 1 } = site ?? {};
  const excerpt = site && (await sources.of(file)).at(line - 1);
  return {
    ...report,
    backtraces,
    file,
    line,
    excerpt,
    function: site?.function,
    tests: [test.name],
  };
}
