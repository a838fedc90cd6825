import { Pattern } from '../tcl/regexp.js';
import { type FinalContext, outputText, printablePattern } from './finals.js';
import { select } from './selectors.js';

/** The section that each label stands in; empty before the first one. */
function sectionsOfSymbols(assembly: string): Map<string, string> {
  const sections = new Map<string, string>();
  let [current, previous] = ['', ''];
  for (const line of assembly.split('\n')) {
    const [, operands, shorthand] =
      /^\s*(?:\.c?sect(?:ion)?\s+(.*)|(\.const|\.data|\.text)\s*)$/.exec(line) ?? [];
    if (/^\S+:$/.test(line)) sections.set(line.slice(0, -1), current);
    else if (line.trim() === '.previous') [current, previous] = [previous, current];
    else if (operands ?? shorthand)
      [current, previous] = [shorthand ?? sectionName(operands), current];
  }
  return sections;
}

/** Mach-O names a segment and a section, as `__TEXT,__const`. */
function sectionName(operands: string): string {
  const [first, second] = operands.split(',').map((operand) => operand.trim());
  const name = first.replaceAll('"', '');
  return second?.startsWith('_') ? `${name},${second}` : name;
}

/** `COMMAND file symbol section [selector]`: one result for each symbol that matches. */
export async function scanSymbolSections(
  context: FinalContext,
  command: string,
  [file, symbolPattern, sectionPattern, selector]: string[],
): Promise<void> {
  const { recorder, tcl } = context;
  const selection = await select(tcl, selector);
  if (selection === 'N') return;
  const start = `${recorder.finalName} ${command} symbol ${printablePattern(symbolPattern)}`;
  const claim = `has section ${printablePattern(sectionPattern)}`;
  const assembly = outputText(context, file);
  if (assembly === undefined) return recorder.record('UNRESOLVED', `${start} ${claim}`);
  const sections = sectionsOfSymbols(assembly);
  const wanted = new Pattern(symbolPattern);
  const symbols = [...sections.keys()].filter((symbol) => wanted.test(symbol)).sort();
  if (symbols.length === 0)
    recorder.check(false, `${start} (symbol not found) ${claim}`, selection === 'F');
  for (const symbol of symbols) {
    const section = sections.get(symbol) ?? '';
    const name = `${start} (found ${symbol}) ${claim} (${section ? `found ${section}` : 'no section detected'})`;
    recorder.check(
      section !== '' && new Pattern(sectionPattern).test(section),
      name,
      selection === 'F',
    );
  }
}
