import type { Severity } from '../finding.js';
import type { Settings } from './settings.js';

/** What the settings say of a rule: by its own id first, then by its family's `family/*`. */
export function configuredSeverity(settings: Settings, rule: string): Severity | 'off' | undefined {
  const family = rule.slice(0, rule.indexOf('/'));
  return settings.rules?.[rule] ?? settings.rules?.[`${family}/*`];
}
