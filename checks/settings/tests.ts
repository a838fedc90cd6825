import { z } from 'zod';

export const testSettings = z
  .strictObject({
    folders: z.array(z.string()).describe('The folders that hold tests.'),
  })
  .partial();
