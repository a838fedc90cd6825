/** One line of the side-by-side view. A side that has nothing there is absent. */
export interface Row {
  readonly kind: 'kept' | 'changed' | 'source' | 'gap';
  readonly before?: string;
  readonly after?: string;
}

function pairUp(kind: Row['kind'], before: readonly string[], after: readonly string[]): Row[] {
  const length = Math.max(before.length, after.length);
  return Array.from({ length }, (_, index) => ({
    kind,
    before: before[index],
    after: after[index],
  }));
}

/** The changed lines of one side that come from one source line. */
interface Stretch {
  readonly source?: string;
  readonly lines: string[];
}

function changedRows(before: readonly Stretch[], after: readonly Stretch[]): Row[] {
  const length = Math.max(before.length, after.length);
  return Array.from({ length }, (_, index) => {
    const [old, fresh] = [before.at(index), after.at(index)];
    const source: Row = { kind: 'source', before: old?.source, after: fresh?.source };
    const rows = pairUp('changed', old?.lines ?? [], fresh?.lines ?? []);
    return (source.before ?? source.after) === undefined ? rows : [source, ...rows];
  }).flat();
}

/** Reads a unified diff in which a `# file:line: text` line tells the source of what follows. */
export function rowsOf(diff: string): Row[] {
  const rows: Row[][] = [];
  const open: Record<'-' | '+', Stretch[]> = { '-': [], '+': [] };
  let source: string | undefined;
  for (const line of [...diff.split('\n'), '']) {
    const [marker, text] = [line[0], line.slice(1)];
    if (marker === '#') {
      source = text.trim();
    } else if (marker === '-' || marker === '+') {
      if (source !== undefined || open[marker].length === 0)
        open[marker].push({ source, lines: [] });
      open[marker].at(-1)?.lines.push(text);
      source = undefined;
    } else {
      rows.push(changedRows(open['-'].splice(0), open['+'].splice(0)));
      if (marker === ' ') rows.push([{ kind: 'kept', before: text, after: text }]);
      else if (marker === '@' && rows.length > 1) rows.push([{ kind: 'gap' }]);
    }
  }
  return rows.flat();
}
