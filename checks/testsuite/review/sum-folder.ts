import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { writeAtomically } from '../../text/write.js';
import type { Target } from '../dejagnu/target.js';
import { type FinishedCase, logText, sumOf, sumText } from '../run.js';
import { groupBy } from '../../groups.js';
import type { CommandResults } from './commands.js';

/** Writes one side's `gcc.sum` and `gcc.log`, and the same for each other tool. */
export async function writeSums(
  folder: string,
  cases: readonly FinishedCase[],
  commands: CommandResults,
  target: Target,
): Promise<void> {
  mkdirSync(folder, { recursive: true });
  const hasOwn = cases.length > 0 || commands.sum.runs.length === 0;
  const runs = [...(hasOwn ? sumOf(cases, target).runs : []), ...commands.sum.runs];
  for (const [tool, ofTool] of groupBy(runs, (run) => run.tool)) {
    // A tool's name may come from a command's sum, and so from the patch.
    const stem = join(folder, tool.replace(/[^\w+-]/g, '_') || 'tests');
    const own = cases.filter((one) => one.tool === tool);
    const isCommanded = commands.sum.runs.some((run) => run.tool === tool);
    const log = (own.length > 0 ? logText(own, target) : '') + (isCommanded ? commands.log : '');
    await writeAtomically(`${stem}.sum`, sumText({ runs: ofTool }, target));
    await writeAtomically(`${stem}.log`, log);
  }
}
