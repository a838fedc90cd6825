// The one change that gnit makes to a repository. Reads do without simple-git: they need raw bytes
// from long-lived processes, and loading it would add a third to the time of a hook.
import { errorMessage, InputError } from '../../errors.js';
import { asBuffer } from '../../text/decode.js';
import { complaintIn } from './run.js';

/** What tells git where the repository and its settings are. simple-git drops git's other variables. */
const whereabouts = [
  'GIT_DIR',
  'GIT_WORK_TREE',
  'GIT_INDEX_FILE',
  'GIT_COMMON_DIR',
  'GIT_OBJECT_DIRECTORY',
  'GIT_CONFIG_GLOBAL',
  'GIT_CONFIG_SYSTEM',
  'GIT_CONFIG_NOSYSTEM',
];

/** Puts a file's content into the index, and leaves the work tree alone. */
export async function stageContent(
  workTree: string,
  { path, newMode = '100644' }: { readonly path: string; readonly newMode?: string },
  content: Uint8Array,
): Promise<void> {
  const { simpleGit } = await import('simple-git');
  const git = simpleGit({
    baseDir: workTree,
    allowEnvironment: whereabouts,
    input: (words) => (words.includes('--stdin') ? asBuffer(content) : undefined),
  });
  try {
    const id = await git.raw('hash-object', '-w', '--no-filters', '--stdin');
    await git.raw('update-index', '--cacheinfo', `${newMode},${id.trim()},${path}`);
  } catch (error) {
    throw new InputError(`cannot stage ${path}: ${complaintIn(errorMessage(error))}`);
  }
}
