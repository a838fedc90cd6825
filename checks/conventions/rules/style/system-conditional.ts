import { gccConventions } from '../../../rule.js';
import { codeOf } from '../../code.js';
import type { FileRule } from '../../rule.js';
import { compilerCode } from '../scopes.js';

const systemName =
  /^_{1,2}(?:hpux|linux|gnu_linux|sun|sgi|osf|svr4|AIX|APPLE|MACH|ANDROID|CYGWIN|MINGW(?:32|64)|WIN(?:32|64)|MSDOS|DJGPP|VMS|HAIKU|(?:Free|Net|Open)BSD|DragonFly|vxworks)_{0,2}$/;

export const systemConditional: FileRule = {
  id: 'style/system-conditional',
  severity: 'warning',
  summary: "In machine-independent code, test for a feature, not for a system's name.",
  why: 'The next system with the same feature then works unchanged. Files under `config/` may name systems.',
  source: gccConventions('Portability'),
  ...compilerCode,
  examples: [{ wrong: '#ifdef __hpux__\n#endif\n', right: '#ifdef HAVE_MMAP_FILE\n#endif\n' }],
  check(file) {
    if (file.path.includes('/config/')) return [];
    return file
      .view(codeOf)
      .addedDirectives.filter(({ name }) => /^(?:el)?if/.test(name))
      .flatMap(({ tokens }) => tokens.filter(({ text }) => systemName.test(text)))
      .map(({ start, text }) => ({
        at: start,
        message: `test for a feature instead of the system '${text}'`,
      }));
  },
};
