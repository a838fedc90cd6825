import type { Language } from './file-kind.js';

/** By a file's name, without its folder. The first match counts. */
export const languagesByName: readonly (readonly [RegExp, Language])[] = [
  [/^ChangeLog/, 'changelog'],
  [/^(?:GNUm|[Mm])ake(?:file|-[\w-]+)(?:\.(?:in|am|tpl))?$|\.(?:mk|am)$/, 'makefile'],
  [/\.(?:c|h|in\.h)$/, 'c'],
  [/\.(?:cc|cpp|cxx|c\+\+|C|hh|hpp|hxx|H|tcc)$/, 'c++'],
  [/(?<!^Makefile)\.def$/, 'definitions'],
  [/\.pd$/, 'patterns'],
  [/\.opt(?:\.in)?$/, 'options'],
  [/\.(?:texi|texinfo|txi)(?:\.in)?$/, 'texinfo'],
  [/\.(?:md|markdown)$/, 'markdown'],
  [/\.(?:ac|m4)$/, 'autoconf'],
  [/\.(?:sh|bash)$|^configure(?:\.(?:tgt|host))?$|^config\.(?:gcc|host|build)$/, 'shell'],
  [/\.py$/, 'python'],
  [/\.(?:exp|tcl)$/, 'tcl'],
  [/\.[fF](?:90|95|03|08|or)?$/, 'fortran'],
  [/\.ad[bs]$/, 'ada'],
  [/\.(?:s|S|asm)$/, 'assembly'],
];
