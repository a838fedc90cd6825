import { writeFileSync } from 'node:fs';
import { installedPath } from '../checks/installation.js';
import { publishedSchema } from '../checks/settings/schema.js';

writeFileSync(
  installedPath('gnit.schema.json'),
  `${JSON.stringify(publishedSchema(), undefined, 2)}\n`,
);
