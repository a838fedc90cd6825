import type { Language } from '../../profiles/file-kind.js';
import type { PatchedFile } from '../patched-file.js';
import { commentedLanguages, commentProse } from './comments.js';
import { diagnosticProse, diagnosticsOf } from './diagnostics.js';
import type { Prose } from './prose.js';
import { texinfoOf } from './texinfo.js';

export const proseLanguages: readonly Language[] = [...commentedLanguages, 'texinfo', 'markdown'];

/** The `--help` texts of a `.opt` file: the third line of a record, unless it is an enumeration's. */
function helpTextsOf(file: PatchedFile): Prose[] {
  if (file.language !== 'options') return [];
  return file.addedLines
    .filter(({ text }) => /^[^;(]*\s[a-z]+ .*\.$/.test(text.slice(-500)) && !text.startsWith(';'))
    .map(({ start, text }) => ({ kind: 'diagnostic', start, text, repeated: true }));
}

/** All the English that the patch touches in a file. */
export async function proseOf(file: PatchedFile): Promise<Prose[]> {
  if (file.language === 'markdown') return (await import('./markdown.js')).markdownOf(file);
  return [
    ...commentProse(file),
    ...file.view(diagnosticsOf).map(diagnosticProse),
    ...file.view(texinfoOf),
    ...helpTextsOf(file),
  ];
}
