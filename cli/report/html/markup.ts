import { printable } from '../../terminal.js';

/** HTML that is known to be well formed. Only `html` makes it, so all other text gets escaped. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (typeof content === 'object') return content.map(sourceOf).join('');
  if (content === false || content === undefined) return '';
  return printable(String(content)).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** A template whose values are text, whether they stand between tags or in a quoted attribute. */
export function html(template: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(template.map((piece, index) => piece + sourceOf(values[index])).join(''));
}
