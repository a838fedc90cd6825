/** Where a violation is planted: in running English, in that of a manual, or in a test. */
export type Ground = 'english' | 'manual' | 'test';

/** Something written as a rule asks, and the mistake to put in its place. */
export type Plant = readonly [right: RegExp, wrong: string];

/** Whole words between blanks, so that they are no part of an identifier or a quotation. */
function words(source: string, wrong: string): Plant {
  return [new RegExp(String.raw`(?<=^| )(?:${source})(?=[.,;]?(?: |$))`), wrong];
}

export const plants: Readonly<Record<string, readonly [Ground, ...Plant[]]>> = {
  'spelling/american': [
    'english',
    words('([A-Za-z][a-z]{2,})(?<!s)iz(e[sdr]?|ing|ations?)', '$1is$2'),
    words('(behavi|col|fav|flav|hon|neighb)or(s|ed|ing)?', '$1our$2'),
    words('analyz(e|ed|ing)', 'analys$1'),
  ],
  'spelling/hyphenation': [
    'english',
    words(String.raw`(8|16|32|64|128)-bit(?= \w)`, '$1 bit'),
    words(String.raw`(floating)-(point)(?= \w)`, '$1 $2'),
    words(String.raw`(command)-(line)(?= \w)`, '$1 $2'),
    words(String.raw`(compile|link)-(time)(?= \w)`, '$1 $2'),
    words('(back|front) (ends?)', '$1$2'),
    words('at run time', 'at runtime'),
  ],
  'spelling/its': ['english', words('its', "it's")],
  'spelling/names': [
    'english',
    words('PowerPC', 'PowerPc'),
    words('SPARC', 'Sparc'),
    words('MIPS', 'Mips'),
    words('ColdFire', 'Coldfire'),
    words('Objective-C', 'Objective C'),
  ],
  'spelling/terminology': [
    'english',
    words('([Nn]on)zero', '$1-zero'),
    words('bit-(fields?)', 'bit$1'),
    words('built-in', 'builtin'),
    words('(prolog|epilog)ue', '$1'),
    words('(lower|upper)case', '$1-case'),
    words('test(cases?|suite)', 'test $1'),
    words('dependent', 'dependant'),
    words('file (names?)', 'file$1'),
  ],
  'texinfo/abbreviation': ['manual', [/(e\.g\.|i\.e\.)@:(?= |$)/, '$1']],
  'texinfo/address': ['manual', words(String.raw`@uref\{(https?:[^{},@ ]+)\}`, '$1')],
  'texinfo/command': [
    'manual',
    words(String.raw`@command\{(gcc|g\+\+|gcov|gfortran)\}`, '@code{$1}'),
  ],
  'texinfo/dashes': ['manual', [/(?<=\w)---(?=\w)/, ' -- ']],
  // Between braces the dots may be code, where they are right.
  'texinfo/dots': ['manual', words(String.raw`(?<!\{[^}]*)@dots\{\}(?![^{]*\})`, '...')],
  'texinfo/environment': [
    'manual',
    [/(?<=environment variable )@env(?=\{)|@env(?=\{\w+\} environment variable)/, '@code'],
  ],
  'texinfo/minus': ['manual', words(String.raw`@minus\{\}(\d+)`, '-$1')],
  'texinfo/null': ['manual', words(String.raw`@code\{NULL\}`, 'NULL')],
  'texinfo/option': [
    'manual',
    words(String.raw`@option\{(-[-\w=+]+)\}`, '$1'),
    words(String.raw`@option\{(-[-\w=+]+)\}`, '@code{$1}'),
  ],
  'texinfo/quotes': ['manual', words("``([^`']+)''", '"$1"')],
  'texinfo/refill': ['manual', [/(?<=[a-z]\.)$/, '@refill']],
  'texinfo/sentence-end': ['manual', [/(?<=[A-Z])@\.(?= {2}|$)/, '.']],
  'testsuite/directive-spacing': [
    'test',
    [/(?<=^\/\* \{) (?=dg-.* \} \*\/$)/, ''],
    [/(?<=^\/\* \{ dg-.*\S) (?=\} \*\/$)/, ''],
  ],
};
