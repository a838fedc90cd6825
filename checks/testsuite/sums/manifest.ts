import { readFileSync, realpathSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { errorCode, InputError } from '../../errors.js';
import { decodeText } from '../../text/decode.js';

interface Entry {
  /** Empty where the manifest has no `=== tool tests ===` line: the entry holds for every tool. */
  readonly tool: string;
  readonly outcome: string;
  readonly name: string;
  readonly flaky: boolean;
  /** `YYYYMMDD`, the last day on which the entry holds. */
  readonly expires: string | undefined;
}

const entryLine = /^(?:([^|:]*)\|\s*)?(FAIL|UNRESOLVED|XPASS|KPASS|ERROR):\s*(.*)$/;
const toolLine = /^=== (.+) tests ===$/;
const layoutLine = /^(?:#|$|Running |=== )/;

function squeeze(name: string): string {
  return name.trim().replace(/\s+/g, ' ');
}

function parseEntry(line: string, tool: string, place: string): Entry {
  const match = entryLine.exec(line);
  if (!match) throw new InputError(`${place}: expected a line such as 'FAIL: name'`);
  const [, attributes = '', outcome, name] = match;
  const expires = /\bexpire=([^\s,]*)/.exec(attributes)?.[1];
  if (expires !== undefined && !/^\d{8}$/.test(expires)) {
    throw new InputError(`${place}: expected a date as in 'expire=20301231', not '${expires}'`);
  }
  return { tool, outcome, name: squeeze(name), flaky: /\bflaky\b/.test(attributes), expires };
}

function readLines(path: string): string[] {
  try {
    return decodeText(readFileSync(path)).split(/\r\n?|\n/);
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error;
    throw new InputError(`cannot read the manifest '${path}': no such file`);
  }
}

/** The known and flaky failures of `validate_failures.py` manifests. */
export class Manifest {
  private readonly entries = new Map<string, Entry[]>();
  private readonly today: string;

  constructor(paths: readonly string[], now: Date = new Date()) {
    this.today = now.toISOString().slice(0, 10).replaceAll('-', '');
    for (const path of paths) this.read(path, []);
  }

  expects(tool: string, outcome: string, name: string): boolean {
    return this.current(tool, name).some((entry) => entry.outcome === outcome);
  }

  isFlaky(tool: string, name: string): boolean {
    return this.current(tool, name).some((entry) => entry.flaky);
  }

  private current(tool: string, name: string): Entry[] {
    return (this.entries.get(squeeze(name)) ?? []).filter(
      (entry) => ['', tool].includes(entry.tool) && (entry.expires ?? this.today) >= this.today,
    );
  }

  private read(path: string, includers: readonly string[]): void {
    const lines = readLines(path);
    const identity = realpathSync(path);
    if (includers.includes(identity)) throw new InputError(`${path} includes itself`);
    let tool = '';
    for (const [index, line] of lines.map((text) => text.trim()).entries()) {
      const place = `${path}:${index + 1}`;
      const [, command, argument] = /^@(include|remove)\s+(.*)$/.exec(line) ?? [];
      tool = toolLine.exec(line)?.[1] ?? tool;
      if (command === 'include') {
        this.read(resolve(dirname(path), argument), [...includers, identity]);
      } else if (command === 'remove') {
        this.remove(parseEntry(argument, tool, place));
      } else if (!layoutLine.test(line)) {
        this.add(parseEntry(line, tool, place));
      }
    }
  }

  private add(entry: Entry): void {
    this.entries.set(entry.name, [...(this.entries.get(entry.name) ?? []), entry]);
  }

  private remove({ name, outcome }: Entry): void {
    const others = this.entries.get(name)?.filter((entry) => entry.outcome !== outcome);
    this.entries.set(name, others ?? []);
  }
}
