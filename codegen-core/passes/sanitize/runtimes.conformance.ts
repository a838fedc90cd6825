import test from 'ava';
import { installedPath } from '../../../checks/installation.js';
import { ourAssembly, runUnderQemu } from '../../../fixtures/support/cross.js';

const file = installedPath('fixtures/targets/sanitized.c');
const triple = 'aarch64-linux-gnu';

/** The output, and the kinds of error by the case that made them. */
function reportsOf(sanitizer) {
  const flags = [`--target=${triple}`, `-fsanitize=${sanitizer}`, '-fsanitize-recover=all', '-O2'];
  const { output } = runUnderQemu([ourAssembly({ file }, flags)], { triple, sanitizer });
  const kinds = [...output.matchAll(/([^]*?)^done (.*)/gm)].flatMap(([, printed, name]) => {
    const kind = /ERROR: \w+: (\S+)/.exec(printed)?.[1];
    return kind ? [[name, kind]] : [];
  });
  return { output, kinds: Object.fromEntries(kinds) };
}

test('libasan reports each error, and reads our descriptions', (t) => {
  const { output, kinds } = reportsOf('address');
  t.deepEqual(kinds, {
    'heap 1': 'heap-buffer-overflow',
    'freed 1': 'heap-use-after-free',
    'above 1': 'stack-buffer-overflow',
    'below 1': 'stack-buffer-underflow',
    'dynamic 1': 'dynamic-stack-buffer-overflow',
    'varying 1': 'dynamic-stack-buffer-overflow',
    'copy 1': 'stack-buffer-overflow',
    'in_global 1': 'global-buffer-overflow',
    'in_literal 1': 'global-buffer-overflow',
    'scope 1': 'stack-use-after-scope',
  });
  t.regex(output, /\[32, 64\) 'array' \(line \d+\) <== Memory access at offset 64 overflows/);
  t.regex(output, /global variable 'global' defined in '.*sanitized.c:12:6' .* of size 32/);
  t.true(output.endsWith('done jumps 1\n'));
});

test('libhwasan reports each error outside static objects', (t) => {
  const { output, kinds } = reportsOf('hwaddress');
  const names = 'heap freed above below dynamic varying copy scope'.split(' ');
  t.deepEqual(kinds, Object.fromEntries(names.map((name) => [`${name} 1`, 'tag-mismatch'])));
  t.true(output.endsWith('done jumps 1\n'));
});
