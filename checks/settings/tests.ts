import { z } from 'zod';
import { isVectorLength, VectorLength } from '../../codegen-core/simulator/simulation.js';
import { sanitizerNames } from '../testsuite/sanitizer/report.js';

const testCommand = z.strictObject({
  command: z.string().describe('Runs in a scratch copy of each side, without a shell.'),
  seconds: z.int().positive().optional().describe('Its time limit; an hour by default.'),
});

const vectors = z
  .strictObject({
    vectorLength: z
      .int()
      .min(VectorLength.least)
      .max(VectorLength.most)
      .refine(isVectorLength, 'must be a power of two')
      .describe('The bits of a vector register, a power of two.'),
    agnosticOnes: z.boolean().describe('Fills agnostic elements with ones.'),
    halvesLength: z.boolean().describe("Lets `vsetvli` split a loop's last two vectors evenly."),
  })
  .partial();

export const testSettings = z
  .strictObject({
    folders: z.array(z.string()).describe('The folders that hold tests.'),
    options: z.array(z.string()).describe('Sets of options that replace the torture list.'),
    maximumFiles: z.int().positive().describe('How many affected test files one review runs.'),
    runner: z
      .string()
      .describe("What runs an external compiler's programs: `simulator`, `native` or a command."),
    vectors: vectors.describe("The simulator's vector unit."),
    sanitize: z
      .union([z.boolean(), z.enum(sanitizerNames)])
      .describe('Whether the tests also run with a sanitizer, or which: `true` is `address`.'),
    manifests: z.array(z.string()).describe('Files in the tree that list known failures.'),
    commands: z.array(testCommand).describe('Commands that run tests and leave `.sum` files.'),
  })
  .partial();
