import { z } from 'zod';

export const buildSettings = z
  .strictObject({
    cflags: z
      .union([z.string(), z.array(z.string())])
      .describe('Compiler flags for every unit, after those of `compile_commands.json`.'),
    cc: z.string().describe('An external gcc or clang to use instead of the embedded backend.'),
    compiler: z
      .strictObject({
        when: z.array(z.string()).optional().describe('Globs: only if the patch changes one.'),
        build: z
          .array(z.string())
          .describe('Commands that build the compiler in a copy of a side.'),
        cc: z
          .string()
          .describe('The command of the built compiler; `./` is the root of that copy.'),
      })
      .describe('For a patch to a compiler: how to build it for each side.'),
    corpus: z
      .array(z.string())
      .describe('Globs of the sources on which two compilers are compared.'),
    folder: z
      .string()
      .describe('The build folder, with `compile_commands.json` and generated headers.'),
    maximumUnits: z.int().positive().describe('How many affected units one review builds.'),
  })
  .partial();
