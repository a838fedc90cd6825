import test from 'ava';
import { symbolsOf } from './symbols.js';

test('a word in a comment or a string is no symbol that a link must find', (t) => {
  const assembly = [
    '\t.globl\tmain',
    'main:',
    '\tcall\thelper',
    '\t.string\t"quoted"',
    '# pass 3 select 0a1b main',
    '\t// a remark',
  ];
  t.deepEqual(symbolsOf(assembly.join('\n')), { defined: ['main'], used: ['helper'] });
});
