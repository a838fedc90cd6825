import { type Row, rowsOf } from './rows.js';

const token = /"(?:[^"\\]|\\.)*"|-?[\w.$%@]+|\s+|[^]/g;

function classOf(word: string, index: number, words: readonly string[]): string | undefined {
  if (word.startsWith('"')) return 'string';
  if (/^\$?-?\d/.test(word)) return 'literal';
  if (index === 0 || word.startsWith('.L')) return /^\s/.test(word) ? undefined : 'label';
  return index === 1 && /^\s/.test(words[0]) ? 'operation' : undefined;
}

/** A line in color. Against the same operation on the other side, the operands that differ stand out. */
function highlighted(text: string, other: string | undefined): (Node | string)[] {
  const words = text.match(token) ?? [];
  const others = other?.match(token) ?? [];
  const isAlike = words.length === others.length && words[1] === others[1];
  return words.map((word, index) => {
    const kind = classOf(word, index, words);
    const differs = isAlike && word !== others[index];
    if (kind === undefined && !differs) return word;
    const element = document.createElement(differs ? 'mark' : 'span');
    element.className = kind ?? '';
    element.textContent = word;
    return element;
  });
}

function addCell(line: HTMLTableRowElement, row: Row, side: 'before' | 'after'): void {
  const cell = line.insertCell();
  const text = row[side];
  if (text === undefined) return;
  if (row.kind === 'source') return cell.append(text);
  if (row.kind === 'changed') cell.className = side === 'before' ? 'removed' : 'added';
  cell.append(...highlighted(text, side === 'before' ? row.after : row.before));
}

export function sideBySide(diff: string): HTMLTableElement {
  const table = document.createElement('table');
  table.className = 'code sides';
  const head = table.createTHead().insertRow();
  for (const title of ['Before', 'After'])
    head.appendChild(document.createElement('th')).append(title);
  const body = table.createTBody();
  for (const row of rowsOf(diff)) {
    const line = body.appendChild(document.createElement('tr'));
    line.className = row.kind;
    addCell(line, row, 'before');
    addCell(line, row, 'after');
  }
  return table;
}
