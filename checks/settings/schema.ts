import { z } from 'zod';
import { profileNames } from '../profiles/profile.js';
import { buildSettings } from './build.js';
import { changeLogSettings } from './changelog.js';
import { testSettings } from './tests.js';

const laterVersion = 'this gnit reads version 1; a later one needs a newer gnit';

export const settingsSchema = z
  .strictObject({
    $schema: z.string(),
    version: z
      .literal(1, { error: ({ input }) => (typeof input === 'number' ? laterVersion : undefined) })
      .describe('The version of this format.'),
    profile: z.enum(profileNames).describe('Overrides the detected profile.'),
    rules: z
      .record(z.string(), z.enum(['error', 'warning', 'note', 'off']))
      .describe('Severities by rule (`style/line-length`) or by family (`style/*`).'),
    ignore: z.array(z.string()).describe('Globs of paths that get no findings and are not built.'),
    changelog: changeLogSettings,
    build: buildSettings,
    tests: testSettings,
  })
  .partial();

/** The content of `gnit.schema.json`, which editors read. */
export function publishedSchema(): object {
  return { title: 'gnit settings', ...z.toJSONSchema(settingsSchema, { target: 'draft-7' }) };
}
