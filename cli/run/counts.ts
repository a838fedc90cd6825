import type { SimulationResult } from '../../codegen-core/simulator/simulation.js';
import type { Block } from '../report/document.js';
import { renderText } from '../report/text.js';
import { number } from '../report/words.js';

function table(titles: [string, string], counts: readonly (readonly [string, number])[]): Block {
  const columns = [{ title: titles[0], numeric: true }, { title: titles[1] }];
  const rows = counts
    .toSorted((left, right) => right[1] - left[1])
    .map(([name, count]) => [number(count), name]);
  return { kind: 'table', columns, rows };
}

export function renderCounts({ instructions, functions, libraryCalls }: SimulationResult): string {
  const own = table(['Instructions', 'Function'], [['(total)', instructions], ...functions]);
  const library = table(['Calls', 'Library function'], [...libraryCalls]);
  return renderText(libraryCalls.size > 0 ? [own, library] : [own], false);
}
