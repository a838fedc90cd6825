import { groupBy } from '../groups.js';
import type { Sides } from '../sides.js';

/** A pass that changed a function, as the embedded backend lists them under `-ftrace-passes`. */
interface Step {
  readonly owner: string;
  /** How many passes ran on the function before it. */
  readonly position: number;
  readonly pass: string;
  readonly digest: string;
}

function stepsIn(assembly: string): Map<string, Step[]> {
  const steps = Array.from(
    assembly.matchAll(/^# pass (\d+) (\S+) (\w+) (.+)$/gm),
    ([, position, pass, digest, owner]) => ({ owner, position: Number(position), pass, digest }),
  );
  return groupBy(steps, ({ owner }) => owner);
}

function firstDifference(before: readonly Step[], after: readonly Step[]): string {
  for (let index = 0; index < Math.max(before.length, after.length); index++) {
    const steps = [before.at(index), after.at(index)];
    if (steps[0]?.digest === steps[1]?.digest) continue;
    // Where a pass changed the function on one side only, the other's next change comes later.
    const present = steps.filter((step) => step !== undefined);
    return present.sort((left, right) => left.position - right.position)[0].pass;
  }
  return 'output';
}

/** Tells, for a function that differs, the pass in which its sides part. It needs both traces. */
export function firstDifferingPasses(
  assembly: Sides<string>,
): (name: string) => string | undefined {
  const [before, after] = [assembly.before, assembly.after].map(stepsIn);
  return (name) => {
    const [old, fresh] = [before.get(name), after.get(name)];
    return old && fresh && firstDifference(old, fresh);
  };
}
