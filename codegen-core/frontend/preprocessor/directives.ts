import { fromByteText } from '../source/encoding.js';
import { closeConditional, continueConditional, openConditional } from './conditionals.js';
import { parseMacro } from './macro.js';
import { pragma } from './pragmas.js';
import type { Preprocessor } from './preprocessor.js';
import { spell, type Token, unquote } from './token.js';

/** Obeys the directive after a `#`. A pragma that is not the preprocessor's comes back as a token. */
export function obeyDirective(preprocessor: Preprocessor): Token | void {
  const { lexer } = preprocessor.file;
  const { reporter } = preprocessor.session;
  const directive = lexer.next();
  if (directive.kind === 'number')
    return line(preprocessor, directive, [directive, ...lexer.restOfLine()]);
  switch (directive.text) {
    case '':
      return;
    case 'define':
      return define(preprocessor, directive);
    case 'undef':
      return undefine(preprocessor, directive);
    case 'if':
    case 'ifdef':
    case 'ifndef':
      return openConditional(preprocessor, directive);
    case 'elif':
    case 'elifdef':
    case 'elifndef':
    case 'else':
      return continueConditional(preprocessor, directive);
    case 'endif':
      return closeConditional(preprocessor, directive);
    case 'include':
    case 'include_next':
      return include(preprocessor, directive);
    case 'line':
      return line(preprocessor, directive, preprocessor.expander.expandAll(lexer.restOfLine()));
    case 'error':
      return reporter.error(directive.at, `#error ${spell(lexer.restOfLine())}`.trim());
    case 'warning':
      return reporter.warning(directive.at, `#warning ${spell(lexer.restOfLine())}`, 'cpp');
    case 'pragma':
      return pragma(preprocessor, directive, lexer.restOfLine());
    case 'ident':
    case 'sccs':
      return void lexer.restOfLine();
    case 'assert':
    case 'unassert':
    case 'import':
    case 'embed':
      return reporter.sorry(directive.at, `#${directive.text}`);
    default:
      lexer.restOfLine();
      return reporter.error(directive.at, `invalid preprocessing directive #${directive.text}`);
  }
}

function define(preprocessor: Preprocessor, directive: Token): void {
  const { file, session, variadicName } = preprocessor;
  const first = file.lexer.next();
  const tokens = file.lexer.restOfLine();
  const name = preprocessor.macroName(directive, first.kind === 'end' ? undefined : first);
  const macro = name && parseMacro(first.at, tokens, variadicName, session.reporter);
  if (!macro) return;
  if (name.macro && name.macro.definition !== macro.definition) {
    session.reporter.violation(first.at, `"${name.text}" redefined`);
    session.reporter.note(name.macro.at, 'this is the location of the previous definition');
  }
  name.macro = macro;
}

function undefine(preprocessor: Preprocessor, directive: Token): void {
  const tokens = preprocessor.file.lexer.restOfLine();
  const name = preprocessor.macroName(directive, tokens.at(0));
  if (!name) return;
  preprocessor.expectEnd(directive, tokens.slice(1));
  name.macro = undefined;
}

/** The header name that these tokens spell, with its delimiters. */
export function headerSpelling(tokens: readonly Token[]): string | undefined {
  const spelling = fromByteText(spell(tokens));
  return /^(?:<.+>|".+")$/.test(spelling) ? spelling : undefined;
}

function include(preprocessor: Preprocessor, directive: Token): void {
  const { file, session, expander, headers } = preprocessor;
  const written = file.lexer.headerName();
  const rest = file.lexer.restOfLine();
  if (written) preprocessor.expectEnd(directive, rest);
  const spelling = headerSpelling(written ? [written] : expander.expandAll(rest));
  const { at } = written ?? directive;
  if (!spelling) return session.reporter.error(at, '#include expects "FILENAME" or <FILENAME>');
  const found = headers.find(spelling, file.found, directive.text === 'include_next');
  preprocessor.enter(found ?? session.reporter.missingFile(at, spelling.slice(1, -1)), at);
}

/** `#line 12 "file"`, or the marker `# 12 "file" 3` of preprocessed text. */
function line(preprocessor: Preprocessor, directive: Token, tokens: readonly Token[]): void {
  const { session, file } = preprocessor;
  const number = tokens.at(0)?.text ?? '';
  const path = tokens.at(1)?.text;
  if (!/^\d{1,10}$/.test(number)) {
    session.reporter.error(directive.at, `"${number}" after #line is not a positive integer`);
  } else if (path !== undefined && !path.startsWith('"')) {
    session.reporter.error(directive.at, `"${path}" is not a valid filename`);
  } else {
    const { position } = file.lexer;
    session.sources.renumber(position, Number(number), path && fromByteText(unquote(path)));
    const isSystem = tokens.slice(2).some(({ text }) => text === '3');
    if (directive.kind === 'number') session.sources.setSystem(position, isSystem);
  }
}
