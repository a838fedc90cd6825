// Puts a template into a commit message, among whatever entries it has.
import type { Patch } from '../../patch/patch.js';
import type { Project } from '../../project.js';
import { completeAsGcc } from './complete-gcc.js';
import { completeAsGnu } from './complete-gnu.js';
import { makeTemplate, type TemplateOptions } from './template.js';

export interface Completion {
  readonly message: string;
  /** What is stale, guessed or left out. */
  readonly notices: readonly string[];
}

/** The patch's message with entries for all that it changes. What is written stays. */
export async function completeMessage(
  patch: Patch,
  project: Project,
  options?: TemplateOptions,
): Promise<Completion> {
  const template = await makeTemplate(patch, project, options);
  const complete = template.style === 'gcc' ? completeAsGcc : completeAsGnu;
  const { lines, notices } = await complete(patch, project, template);
  const message = lines.join('\n').trimEnd();
  return { message: message && `${message}\n`, notices: [...template.notices, ...notices] };
}
