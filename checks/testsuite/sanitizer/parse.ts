// Reads the reports of libasan and libhwasan, as gcc and clang ship them, and of the simulator.
import type { Backtrace, Frame } from '../../finding.js';
import type { MemoryObject, SanitizerReport } from './report.js';

/** A program that goes on after its errors may report without end. */
const mostReports = 100;
const longestLine = 2000;

const opening = /==\d+== ?ERROR: (?:Address|HWAddress|Leak)Sanitizer: /;
const frameLine = /^ +#(\d+) 0x[\da-f]+ +(?:in )?(.*)/;

/** After `in`: `function file:line:column`, `function (module+offset)`, or the module alone. */
function readFrame(text: string): Frame {
  const bare = text.replace(/ *\(BuildId: \w+\)$/, '');
  // A C++ function may have blanks and ends in its parameters; a path may have blanks too.
  const [, name, file, line] =
    /^(.*\)(?: const)?|.*>|\S+) (.+?):(\d+)(?::\d+)?$/.exec(bare) ?? /^([^(]\S*)/.exec(bare) ?? [];
  const known = name === '??' ? undefined : name;
  return file === undefined ? { function: known } : { function: known, file, line: Number(line) };
}

/** Each backtrace with the last line before it that is no frame, which says what it is. */
function titledFrames(lines: readonly string[]): { title: string; frames: Frame[] }[] {
  const found: { title: string; frames: Frame[] }[] = [];
  let title = '';
  for (const line of lines) {
    const [, number, text] = frameLine.exec(line) ?? [];
    if (number === '0') found.push({ title, frames: [] });
    if (number === undefined) title = line;
    else found.at(-1)?.frames.push(readFrame(text));
  }
  return found;
}

/** Left out are those of a variable's frame, of a thread's creation and of a second object. */
function readBacktraces(lines: readonly string[]): Backtrace[] {
  const all = titledFrames(lines);
  const titled = (event: Backtrace['event'], title: RegExp): Backtrace[] => {
    const found = all.slice(1).find((one) => title.test(one.title));
    return found ? [{ event, frames: found.frames }] : [];
  };
  return [
    { event: 'error', frames: all.at(0)?.frames ?? [] },
    ...titled('freed', /^freed .*here:/),
    ...titled('allocated', /^(?:previously )?allocated .*here:/),
  ];
}

/** `[32, 42) 'buffer' (line 7) <== Memory access at offset 42 overflows this variable`. */
function readStackVariable(line: string): MemoryObject[] {
  const [, start, end, name, offset] =
    /^ +\[(\d+), (\d+)\) '(.*)'.* <== Memory access at offset (\d+)/.exec(line) ?? [];
  if (name === undefined) return [];
  const size = Number(end) - Number(start);
  const known = name === '<unknown>' ? undefined : name;
  return [{ storage: 'stack', name: known, size, offset: Number(offset) - Number(start) }];
}

function readRegion(text: string, isOnStack: boolean): Omit<MemoryObject, 'offset'> | undefined {
  const [, blockSize] = /^(\d+)-byte region/.exec(text) ?? [];
  if (blockSize) return { storage: isOnStack ? 'stack' : 'heap', size: Number(blockSize) };
  const [, name, size] =
    /^global variable '(.*?)' defined in .* of size (\d+)/.exec(text) ??
    /^(?=\d+-byte global variable (\S+))(\d+)/.exec(text) ??
    [];
  if (name === undefined) return undefined;
  const isString = /^(?:\*?\.|<string literal>)/.test(name);
  return {
    ...(isString ? { storage: 'string' } : { storage: 'global', name }),
    size: Number(size),
  };
}

/** `0x1a is located 0 bytes to the right of 10-byte region`. Newer libraries say `after`. */
function readNeighbor(line: string, isOnStack: boolean): MemoryObject[] {
  const [, digits, relation, text = ''] =
    /^0x\w+ is located (\d+) bytes (?:to the )?(right|after|left|before|inside) (?:of )?(?:a )?(.*)/.exec(
      line,
    ) ?? [];
  const region = readRegion(text, isOnStack);
  if (!region) return [];
  const distance = Number(digits);
  if (relation === 'inside') return [{ ...region, offset: distance }];
  const isAfter = relation === 'right' || relation === 'after';
  return [{ ...region, offset: isAfter ? region.size + distance : -distance }];
}

/** Between two objects, the nearer one; an overflow is likelier than an underflow. */
function readObject(lines: readonly string[]): MemoryObject | undefined {
  const isOnStack = lines.some((line) => line.includes(' is located in stack of '));
  const distance = ({ size, offset = 0 }: MemoryObject): number =>
    offset < 0 ? -offset : Math.max(offset - size, 0);
  return lines
    .flatMap((line) => [...readStackVariable(line), ...readNeighbor(line, isOnStack)])
    .sort((left, right) => distance(left) - distance(right))
    .at(0);
}

function readAccess(text: string): SanitizerReport['access'] {
  const [, kind, size] =
    /^(READ|WRITE) of size (\d+)/m.exec(text) ?? /caused by a (READ|WRITE) memory/.exec(text) ?? [];
  if (kind === undefined) return undefined;
  return { kind: kind === 'READ' ? 'read' : 'write', size: size ? Number(size) : undefined };
}

/** HWASan knows only of a `tag-mismatch`, and then guesses its cause. */
function readKind(text: string): string {
  const cause = /^Cause: (.*)/m.exec(text)?.[1].replaceAll(' ', '-');
  const summarized = /^SUMMARY: \w+: ([\w-]+)/m.exec(text)?.[1];
  return cause ?? summarized ?? /^[\w-]+/.exec(text)?.[0] ?? 'unknown-crash';
}

/** An indirect leak is cured with the direct one that holds it. Blocks in a ring have none. */
function readLeaks(lines: readonly string[]): SanitizerReport[] {
  const leaks = titledFrames(lines).flatMap(({ title, frames }) => {
    const [, way, size] = /^(Direct|Indirect) leak of (\d+) byte/.exec(title) ?? [];
    return way ? { isDirect: way === 'Direct', size: Number(size), frames } : [];
  });
  const direct = leaks.filter(({ isDirect }) => isDirect);
  return (direct.length > 0 ? direct : leaks).map(({ size, frames }) => ({
    kind: 'memory-leak',
    object: { storage: 'heap', size },
    backtraces: [{ event: 'allocated', frames }],
  }));
}

function readReport(text: string): SanitizerReport[] {
  const summary = /^SUMMARY: .*/m.exec(text);
  const own = summary ? text.slice(0, summary.index) + summary[0] : text;
  const lines = own.split(/\r?\n/).map((line) => line.slice(0, longestLine));
  if (own.startsWith('detected memory leaks')) return readLeaks(lines);
  const backtraces = readBacktraces(lines);
  return [{ kind: readKind(own), access: readAccess(own), object: readObject(lines), backtraces }];
}

/** The reports in a program's output, in their order. Frames have their paths as printed. */
export function parseReports(output: string): SanitizerReport[] {
  return output
    .split(opening, mostReports + 1)
    .slice(1)
    .flatMap(readReport);
}
