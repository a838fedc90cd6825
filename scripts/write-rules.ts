// Regenerates docs/rules.md from the rules' metadata.
import { writeFileSync } from 'node:fs';
import { referencePath, renderReference } from '../cli/explain/reference.js';

writeFileSync(referencePath, renderReference());
