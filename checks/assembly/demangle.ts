import { runProcess } from '../toolchain/process.js';
import type { DataChange, UnitReport } from './report.js';

/** Few enough for the shortest command line that a system allows. */
const namesAtOnce = 100;

export async function demangle(names: readonly string[]): Promise<Map<string, string>> {
  const readable = new Map<string, string>();
  for (let start = 0; start < names.length; start += namesAtOnce) {
    const batch = names.slice(start, start + namesAtOnce);
    const result = await runProcess(['c++filt', ...batch], { seconds: 10 }).catch(() => undefined);
    if (result?.status !== 0) break;
    const lines = result.stdout.split('\n');
    batch.forEach((name, index) => lines[index] !== name && readable.set(name, lines[index]));
  }
  return readable;
}

/** Gives C++ symbols the names that their source has, where binutils' `c++filt` is installed. */
export async function withReadableNames(units: readonly UnitReport[]): Promise<UnitReport[]> {
  const symbols = units.flatMap(({ functions, data }) => [...functions, ...data]);
  const mangled = new Set(symbols.map(({ name }) => name).filter((name) => /^_?_Z/.test(name)));
  const readable = await demangle([...mangled]);
  const name = <Change extends DataChange>(change: Change): Change => ({
    ...change,
    demangled: readable.get(change.name),
  });
  return units.map((unit) => ({
    ...unit,
    functions: unit.functions.map(name),
    data: unit.data.map(name),
  }));
}
