import type { z } from 'zod';
import type { settingsSchema } from './schema.js';

/** `.gnit.json`. Every key is optional, so `{}` is the default and needs no validator loaded. */
export type Settings = z.infer<typeof settingsSchema>;
