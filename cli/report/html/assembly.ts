import type {
  AssemblyEvidence,
  DataChange,
  FunctionChange,
} from '../../../checks/assembly/report.js';
import { printableLine } from '../../terminal.js';
import { assemblySummary } from '../sections/assembly.js';
import { growth, nameOf, rankChanges } from '../sections/assembly-changes.js';
import { difference, shortId, transition } from '../words.js';
import { blocks, filter } from './blocks.js';
import { type Content, html, type Markup } from './markup.js';

const barsEachWay = 10;
const diffsOpen = 3;

const kinds = ['larger', 'smaller', 'same size', 'data'] as const;

interface Entry {
  readonly id: string;
  readonly kind: (typeof kinds)[number];
  readonly change: DataChange;
  readonly place: string;
  readonly sizes?: FunctionChange;
}

function entriesOf({ units }: AssemblyEvidence): Entry[] {
  const { functions, data } = rankChanges(units);
  const entries = [
    ...functions.map((change): Omit<Entry, 'id'> => {
      const kind = growth(change) > 0 ? 'larger' : growth(change) < 0 ? 'smaller' : 'same size';
      return { kind, change, place: change.place, sizes: change };
    }),
    ...data.map((change) => ({ kind: 'data' as const, change, place: change.place })),
  ];
  return entries.map((entry, index) => ({ ...entry, id: `symbol-${index + 1}` }));
}

function sizeChange({ before, after }: FunctionChange): string {
  return difference(before.instructions, after.instructions);
}

/** The largest growth at the top and the largest shrinkage at the bottom, on one scale. */
function chart(entries: readonly Entry[]): Content {
  const top = (wanted: Entry['kind']): Entry[] =>
    entries.filter(({ kind }) => kind === wanted).slice(0, barsEachWay);
  const shown = [...top('larger'), ...top('smaller').reverse()];
  const sizeOf = ({ sizes }: Entry): number => Math.abs(sizes ? growth(sizes) : 0);
  const longest = Math.max(...shown.map(sizeOf));
  const bar = (entry: Entry): Markup => {
    const { id, kind, change, sizes } = entry;
    const width = ((50 * sizeOf(entry)) / longest).toFixed(1);
    return html`<a href="#${id}"><code>${printableLine(nameOf(change))}</code>
<span class="track"><span class="bar ${kind}" style="width: ${width}%"></span></span>
<span class="number">${sizes && sizeChange(sizes)}</span></a>`;
  };
  return (
    shown.length > 0 &&
    html`<h3>Growth and shrinkage, in instructions</h3><div class="chart">${shown.map(bar)}</div>`
  );
}

/** The script sets a diff side by side when it is opened, so thousands of them cost little. */
function symbol({ id, kind, change, place, sizes }: Entry, index: number): Markup {
  const cause = change.causedBy?.length ? `, by ${change.causedBy.map(shortId).join(', ')}` : '';
  const counts = sizes && transition(sizes.before.instructions, sizes.after.instructions);
  return html`<details id="${id}" data-kind="${kind}"${index < diffsOpen && html` open`}>
<summary><code>${printableLine(nameOf(change))}</code> <span class="quiet">${printableLine(place + cause)}</span>
<span class="number">${counts}</span></summary><pre>${change.diff}</pre></details>\n`;
}

export function assemblySection(evidence: AssemblyEvidence): Markup {
  const entries = entriesOf(evidence);
  const present = kinds.filter((wanted) => entries.some(({ kind }) => kind === wanted));
  const list = html`<h3>Changed functions and data</h3>
<div class="filtered">${filter('symbols', present)}${entries.map(symbol)}</div>`;
  const summary = blocks(assemblySummary(evidence, { full: true }));
  return html`<section id="assembly">${summary}${chart(entries)}${entries.length > 0 && list}</section>`;
}
