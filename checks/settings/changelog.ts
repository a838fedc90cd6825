import { z } from 'zod';

export const changeLogSettings = z
  .strictObject({
    locations: z.array(z.string()).describe('More folders that keep a ChangeLog of their own.'),
    components: z.array(z.string()).describe('More bug components for `PR component/123` lines.'),
  })
  .partial();
