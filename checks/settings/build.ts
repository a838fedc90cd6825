import { z } from 'zod';

export const buildSettings = z
  .strictObject({
    cflags: z
      .union([z.string(), z.array(z.string())])
      .describe('Compiler flags for every unit, after those of `compile_commands.json`.'),
    cc: z.string().describe('An external gcc or clang to use instead of the embedded backend.'),
    directory: z
      .string()
      .describe('The build folder, with `compile_commands.json` and generated headers.'),
    maximumUnits: z.int().positive().describe('How many affected units one review builds.'),
  })
  .partial();
