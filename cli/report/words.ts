import { hasSeveralTargets, type UnitReport } from '../../checks/assembly/report.js';

export function number(value: number): string {
  // `toLocaleString` would load the locale data, which costs a hook a tenth of its time.
  return String(value).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${number(count)} ${count === 1 ? singular : plural}`;
}

export function signed(value: number): string {
  return value > 0 ? `+${number(value)}` : number(value);
}

/** Such as `+3 (+12.5%)`. Growth from nothing has no percentage. */
export function difference(before: number, after: number): string {
  if (before === 0 || before === after) return signed(after - before);
  const percent = ((after - before) / before) * 100;
  return `${signed(after - before)} (${percent > 0 ? '+' : ''}${percent.toFixed(1)}%)`;
}

export function transition(before: number, after: number): string {
  if (before === after) return `${number(after)}, as before`;
  return `${number(before)} to ${number(after)}, ${difference(before, after)}`;
}

/** What follows the name of a unit's file: its target, where `units` are for several. */
export function targetSuffix(units: readonly UnitReport[]): (unit: UnitReport) => string {
  const isSeveral = hasSeveralTargets(units);
  return ({ target }) => (isSeveral && target ? ` (${target.split('-')[0]})` : '');
}

/** A commit's hash as git abbreviates it, or the number of a `git format-patch` file. */
export function shortId(id: string): string {
  if (/^[0-9a-f]{40,}$/.test(id)) return id.slice(0, 10);
  return /(?:^|\/)((?:v\d+-)?\d{4})-[^/]*\.patch$/.exec(id)?.[1] ?? id;
}

export function compilerName(compiler: string): string {
  return compiler === 'embedded' ? 'the embedded backend' : compiler;
}
