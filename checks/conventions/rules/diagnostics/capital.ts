import { gnuStandards } from '../../../rule.js';
import { wordSet } from '../../../text/words.js';
import { formatOf } from '../../prose/diagnostics.js';
import type { FileRule } from '../../rule.js';
import { diagnosticsScope, gnuStyleDiagnostics } from './scope.js';

const properNames = wordSet(`
  Ada Fortran Go Rust Modula Objective Java Pascal Cobol Algol Python Perl Unicode Boolean Graphite
  Darwin Linux Windows Solaris Android Apple Microsoft Intel Arm Thumb Neon Advanced Altivec Power
  Cortex Xtensa Blackfin Itanium Loongson Cell Renesas Armv Unix Emacs Git Valgrind Usage Try`);
/** RISC-V's extensions: `Zfinx`, `Xtheadvector`. */
const extension = /^[ZX](?!ero)/;

export const capital: FileRule = {
  ...diagnosticsScope,
  id: 'diagnostics/capital',
  source: gnuStandards('Formatting Error Messages'),
  profiles: ['gcc', 'gnu'],
  summary: 'Start a diagnostic with a lowercase letter.',
  why: `The message continues a line that starts with a place and \`error:\`. Acronyms, proper names
    and the Fortran front end, which has its own style, are left alone.`,
  examples: [
    {
      wrong: 'error_at (loc, "Invalid tag size");\n',
      right: 'error_at (loc, "invalid tag size");\n',
    },
  ],
  *check(file) {
    for (const diagnostic of gnuStyleDiagnostics(file)) {
      const word = /^(?:[A-Z][a-z]+(?=[ ,:']|-[a-z]|$)|A(?= [a-z%]))/.exec(
        formatOf(diagnostic),
      )?.[0];
      if (word === undefined || properNames.has(word) || extension.test(word)) continue;
      const message = `start the diagnostic in lowercase: '${word.toLowerCase()}', not '${word}'`;
      yield { at: diagnostic.start + 1, message };
    }
  },
};
