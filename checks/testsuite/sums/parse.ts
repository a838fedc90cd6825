import { posix } from 'node:path';
import { InputError } from '../../errors.js';
import { ResultLines } from './lines.js';
import { type Damage, outcomes, type Run, type Sum, summaryLabels } from './result.js';

interface OpenSuite {
  readonly exp: string;
  readonly start: number;
  /** In the order of `outcomes`. */
  readonly counts: number[];
  readonly errors: string[];
}

const lineFeed = 0x0a;
const carriageReturn = 0x0d;
const prefixes = outcomes.map((outcome) => Buffer.from(`${outcome}: `));
const labels: readonly string[] = Object.values(summaryLabels);

function startsWith(bytes: Buffer, offset: number, prefix: Buffer): boolean {
  for (let index = 0; index < prefix.length; index++) {
    if (bytes[offset + index] !== prefix[index]) return false;
  }
  return true;
}

/** The index in `outcomes` of the line's outcome, or -1. */
function outcomeAt(bytes: Buffer, offset: number): number {
  for (let index = 0; index < prefixes.length; index++) {
    if (startsWith(bytes, offset, prefixes[index])) return index;
  }
  return -1;
}

function emptySuite(exp: string, start: number): OpenSuite {
  return { exp, start, counts: outcomes.map(() => 0), errors: [] };
}

/** A driver's name without the folder of the sources, which differs from build to build. */
function driverName(path: string): string {
  const folder = '/testsuite/';
  const normal = posix.normalize(`/${path.replaceAll('\\', '/')}`);
  const start = normal.lastIndexOf(folder);
  if (start >= 0) return normal.slice(start + folder.length);
  return /^(?:\/|\.\.\/|\w:)/.test(path) ? posix.basename(normal) : normal.slice(1);
}

/** Finds the sections of a file. Results stay bytes until they are read, a suite at a time. */
class SumReader {
  private readonly runs: Run[] = [];
  private readonly damage: Damage[] = [];
  private tool = '';
  private variation = '';
  private suite = emptySuite('', 0);
  /** `results`: a tool's heading was seen, and its final summary not yet. */
  private state: 'outside' | 'results' | 'summary' = 'outside';
  private found = 0;
  private declared = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly file: string,
  ) {}

  read(): Sum {
    const { bytes } = this;
    for (let start = 0; start < bytes.length;) {
      const found = bytes.indexOf(lineFeed, start);
      const end = found < 0 ? bytes.length : found;
      const outcome = outcomeAt(bytes, start);
      if (outcome >= 0) this.suite.counts[outcome]++;
      else this.readLayout(bytes.toString('utf8', start, end).trimEnd(), start);
      start = end + 1;
    }
    this.startSuite('', bytes.length);
    this.endTool();
    if (this.runs.length === 0 && this.tool === '') {
      throw new InputError(`${this.file} is not a DejaGnu .sum file: it has no test results`);
    }
    return { runs: this.runs, damage: this.damage };
  }

  private readLayout(line: string, offset: number): void {
    const [, tool, section] = /^\s*=== (\S+) (tests|Summary) ===$/.exec(line) ?? [];
    const [, variation] = /^Running target (.+)$/.exec(line) ?? [];
    const [, driver] = /^Running (.+\.exp) \.\.\.$/.exec(line) ?? [];
    const [, label, count] = /^# of ([a-z ]*[a-z])\s+(\d+)$/.exec(line) ?? [];
    if (section === 'tests') this.startTool(tool, offset);
    else if (section === 'Summary') this.state = 'summary';
    else if (variation) this.startVariation(variation, offset);
    else if (driver) this.startSuite(driverName(driver), offset);
    else if (line.startsWith('ERROR: ')) this.suite.errors.push(line.slice('ERROR: '.length));
    else if (this.state === 'summary' && labels.includes(label)) this.declared += Number(count);
  }

  private startTool(tool: string, offset: number): void {
    this.startVariation('', offset);
    // Ada's ACATS repeats its heading.
    if (tool !== this.tool || this.found > 0) this.endTool();
    this.tool = tool;
    this.state = 'results';
  }

  private startVariation(variation: string, offset: number): void {
    this.startSuite('', offset);
    this.variation = variation;
    if (this.state === 'summary' && variation !== '') this.state = 'results';
  }

  private startSuite(exp: string, offset: number): void {
    const { tool, variation, suite } = this;
    this.suite = emptySuite(exp, offset);
    const count = suite.counts.reduce((total, some) => total + some);
    if (count === 0 && suite.errors.length === 0) return;
    this.found += count;
    const totals = outcomes.map((outcome, index) => [outcome, suite.counts[index]] as const);
    const results = new ResultLines(
      this.bytes.subarray(suite.start, offset),
      Object.fromEntries(totals.filter(([, some]) => some > 0)),
    );
    const suites = [{ exp: suite.exp, results, errors: suite.errors }];
    this.runs.push({ tool, variation, suites });
  }

  private endTool(): void {
    const { file, tool, state, found, declared } = this;
    if (state === 'results') {
      const message = `${file} is truncated: it ends before '=== ${tool} Summary ==='`;
      this.damage.push({ kind: 'truncated', message });
    } else if (state === 'summary' && found < declared) {
      const message = `${file} has ${found} results, but its summary counts ${declared}`;
      this.damage.push({ kind: 'miscounted', message });
    }
    this.found = this.declared = 0;
  }
}

/** UTF-8 bytes without a byte-order mark. Test names hold stray bytes, so nothing is validated. */
function plainBytes(bytes: Buffer): Buffer {
  const mark = bytes.toString('hex', 0, 3);
  if (mark === 'efbbbf') return bytes.subarray(3);
  if (mark.startsWith('fffe')) return Buffer.from(new TextDecoder('utf-16le').decode(bytes));
  if (mark.startsWith('feff')) return Buffer.from(new TextDecoder('utf-16be').decode(bytes));
  return bytes;
}

/** A carriage return ends a line only in a file without line feeds: names may hold one. */
function withLineFeeds(bytes: Buffer): Buffer {
  if (bytes.includes(lineFeed)) return bytes;
  return Buffer.from(bytes.map((byte) => (byte === carriageReturn ? lineFeed : byte)));
}

/** Reads the text of a `.sum` file, or of several in a row. `file` is for messages. */
export function parseSum(content: Uint8Array | string, file: string): Sum {
  const bytes =
    typeof content === 'string'
      ? Buffer.from(content)
      : Buffer.from(content.buffer, content.byteOffset, content.length);
  return new SumReader(withLineFeeds(plainBytes(bytes)), file).read();
}
