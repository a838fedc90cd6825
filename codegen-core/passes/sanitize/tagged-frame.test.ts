import test from 'ava';
import { installedPath } from '../../../checks/installation.js';
import { readFileIfPresent, readRuntimeFile } from '../../../checks/toolchain/runtime-files.js';
import { run } from '../../../fixtures/support/memory-errors.js';
import { compile } from '../../compile.js';
import { lookUpTarget } from '../../targets/lookup.js';

const file = installedPath('fixtures/targets/tagged-frames.c');
const host = { readFile: readFileIfPresent, readRuntimeFile };

const variants = [
  [8, 16, '-O0'],
  [8, 16, '-O2'],
  [4, 16, '-O2'],
  [4, 32, '-O1'],
  [4, 16, '-O2', '--param=hwasan-random-frame-tag=0'],
];

for (const [tagSize, granuleSize, ...more] of variants) {
  test(`${more.join(' ')}: ${tagSize}-bit tags for ${granuleSize} bytes, from any first tag`, (t) => {
    const sizes = [`-DTAG_SIZE=${tagSize}`, `-DGRANULE=${granuleSize}`];
    const flags = ['-fsanitize=hwaddress', '-fchecking', ...sizes, ...more];
    const memoryTags = { canTagAddresses: true, tagSize, granuleSize };
    const { output, diagnostics } = compile({ file, flags, host }, (options) => ({
      ...lookUpTarget(options),
      memoryTags,
    }));
    t.deepEqual(diagnostics, []);
    t.like(run(output), { status: 0, output: '' });
  });
}
