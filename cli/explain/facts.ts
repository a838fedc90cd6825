import type { RuleInfo } from '../../checks/rule.js';

/** A rule's default severity, where it runs, whether it repairs, and where it comes from. */
export function factsOf({ severity, profiles, fixes, source }: RuleInfo): string {
  const names = profiles.map((profile) => `\`${profile}\``).join(', ');
  const where =
    profiles.length === 0
      ? 'off until the settings give it a severity'
      : `${severity} in the ${profiles.length === 1 ? 'profile' : 'profiles'} ${names}`;
  const repair = fixes ? ' `--fix` repairs it where that is safe.' : '';
  return `Default: ${where}.${repair} Source: ${source.document}, "${source.section}".`;
}
