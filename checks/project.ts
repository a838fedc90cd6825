import type { ProfileName } from './profiles/profile.js';
import type { Settings } from './settings/settings.js';

/** What every check knows about the project whose patch it judges. */
export interface Project {
  readonly profile: ProfileName;
  readonly settings: Settings;
}
