import test from 'ava';
import { gccAssembly } from '../../../fixtures/support/cross.js';
import { checkCase, run, source } from '../../../fixtures/support/memory-errors.js';

test("gcc's instrumented code gets the same reports", (t) => {
  const program = gccAssembly({ file: 'a.c', text: `#line 1 "a.c"\n${source}` }, [
    '-fsanitize=address',
    '-g',
    '-O2',
    '-w',
  ]);
  const names = 'heap stack dynamic varying other_global scope returned freed twice assign memcpy';
  for (const name of names.split(' ')) checkCase(t, program, name);
  t.regex(run(program, ['leak', 1]).log, /^SUMMARY: AddressSanitizer: 23 byte\(s\) leaked/m);
});
