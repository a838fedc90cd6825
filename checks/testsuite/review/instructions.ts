import type { Sides } from '../../sides.js';
import type { Executed } from '../../toolchain/job.js';
import type { FinishedCase } from '../run.js';
import type { InstructionChange } from './report.js';

function total(executed: Executed): number {
  return Object.values(executed).reduce((sum, count) => sum + count, 0);
}

function movedFunctions({ before, after }: Sides<Executed>): InstructionChange['functions'] {
  const counts = { before: new Map(Object.entries(before)), after: new Map(Object.entries(after)) };
  const move = (sides: Sides<number>): number => Math.abs(sides.after - sides.before);
  return Object.keys({ ...after, ...before })
    .map((name) => ({
      name,
      before: counts.before.get(name) ?? 0,
      after: counts.after.get(name) ?? 0,
    }))
    .filter(move)
    .sort((left, right) => move(right) - move(left));
}

/** The largest relative move first. */
export function byRelativeMove(changes: readonly InstructionChange[]): InstructionChange[] {
  const move = ({ before, after }: Sides<number>): number => Math.abs(Math.log(after / before));
  return changes.toSorted((left, right) => move(right) - move(left));
}

export function instructionChanges(cases: Sides<readonly FinishedCase[]>): InstructionChange[] {
  const old = new Map(cases.before.map(({ name, executed }) => [name, executed]));
  const changes = cases.after.flatMap(({ name, executed: after }) => {
    const before = old.get(name);
    if (!before || !after || total(before) === total(after)) return [];
    return {
      name: name.replace(/\s+/g, ' ').trim(),
      before: total(before),
      after: total(after),
      functions: movedFunctions({ before, after }),
    };
  });
  return byRelativeMove(changes);
}
