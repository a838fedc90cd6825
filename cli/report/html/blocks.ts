import type { Finding } from '../../../checks/finding.js';
import { printableLine } from '../../terminal.js';
import { placeOf } from '../diagnostic.js';
import {
  type Block,
  type Column,
  type Document,
  type Phrase,
  plainText,
  type Span,
} from '../document.js';
import { type Content, html, type Markup } from './markup.js';

function span(part: Span): Content {
  const text = printableLine(plainText(part));
  if (typeof part === 'string') return text;
  return 'code' in part
    ? html`<code>${text}</code>`
    : html`<span class="${part.tone}">${text}</span>`;
}

export function phrase(parts: Phrase): Content {
  return parts.map(span);
}

export function table(columns: readonly Column[], rows: readonly Phrase[]): Markup {
  const align = (index: number): Content => columns[index].numeric && html` class="number"`;
  const titles = columns.map(({ title }, index) => html`<th${align(index)}>${title}</th>`);
  const row = (cells: Phrase): Markup =>
    html`<tr>${cells.map((cell, index) => html`<td${align(index)}>${span(cell)}</td>`)}</tr>\n`;
  return html`<table><thead><tr>${titles}</tr></thead><tbody>${rows.map(row)}</tbody></table>`;
}

export function findingLine(finding: Finding): Markup {
  const { severity, message, rule } = finding;
  const place = span({ code: placeOf(finding) });
  const label = html`<strong class="${severity}">${severity}</strong>`;
  return html`<p>${label} ${place} ${span(message)} ${span({ tone: 'quiet', text: rule })}</p>`;
}

function block(one: Block): Content {
  switch (one.kind) {
    case 'heading':
      return html`<h${one.level}>${phrase(one.text)}</h${one.level}>`;
    case 'paragraph':
      return html`<p>${phrase(one.text)}</p>`;
    case 'list':
      return html`<ul>${one.items.map((item) => html`<li>${phrase(item)}</li>`)}</ul>`;
    case 'table':
      return table(one.columns, one.rows);
    case 'findings':
      return one.findings.map(findingLine);
    case 'verbatim':
    case 'diff':
      return html`<p>${phrase(one.title)}</p><pre>${one.lines.join('\n')}</pre>`;
  }
}

export function blocks(document: Document): Content {
  return document.map((one) => [block(one), '\n']);
}

/** Controls that hide the items of a list which do not match. They show only if the script runs. */
export function filter(noun: string, kinds: readonly string[]): Markup {
  const options = kinds.map((kind) => html`<option>${kind}</option>`);
  return html`<div class="filter" role="search" hidden>
<input type="search" aria-label="Filter the ${noun}" placeholder="Filter the ${noun}">
<select aria-label="Kind of ${noun}"><option value="">all</option>${options}</select>
<output></output>
</div>`;
}
