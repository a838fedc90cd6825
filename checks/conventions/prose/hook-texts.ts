import { type Match, markup, matchesIn } from './prose.js';

const stringBody = String.raw`[^"\\\n]*(?:\\[^][^"\\\n]*)*`;
/** The macro that defines a hook, or a string that starts a line, as each hook's text does. */
const macroOrString = new RegExp(String.raw`^DEFHOOK\w*|^[ \t]*"${stringBody}`, 'gm');
/** A hunk may start inside a text: then its first line is continued, or closes the string. */
const openText = new RegExp(String.raw`^(?![ \t]*"|#)(?=.*\\\n|[^"\n]*",\n)${stringBody}`);

export function definesHooks(path: string): boolean {
  return /(?:^|[/-])target\.def$/.test(path);
}

/** Resolves the escapes of a C string, and keeps its length. */
function unescape(text: string): string {
  return text.replace(/\\([^])/g, (_, escaped: string) => {
    if (escaped === '\n') return ' \n';
    return escaped === 'n' || escaped === 't' ? '  ' : markup + escaped;
  });
}

/** The Texinfo in `target.def` or a hunk of it, from which `tm.texi` is made. */
export function hookTexts(source: string): Match[] {
  const open = openText.exec(source)?.[0] ?? '';
  const texts = open ? [{ start: 0, end: open.length, text: unescape(open) }] : [];
  const rest = { start: open.length + 1, text: source.slice(open.length + 1) };
  let documented = true;
  for (const { start, end, text } of matchesIn(
    open ? rest : { start: 0, text: source },
    macroOrString,
  )) {
    if (text.startsWith('DEFHOOK')) {
      documented = text !== 'DEFHOOK_UNDOC';
    } else if (documented) {
      const body = text.indexOf('"') + 1;
      texts.push({ start: start + body, end, text: unescape(text.slice(body)) });
    }
  }
  return texts;
}
