import { isDeepStrictEqual } from 'node:util';
import type { Patch } from '../patch/patch.js';
import type { Tree } from '../patch/tree.js';
import { settingsFile, settingsOfTree } from '../settings/load.js';
import type { Settings } from '../settings/settings.js';

export interface TrustedSettings {
  readonly settings: Settings;
  readonly notices: readonly string[];
}

/** The settings that name a program to run. */
function commandsOf({ build, tests }: Settings): Pick<Settings, 'build' | 'tests'> {
  return {
    build: { cc: build?.cc, compiler: build?.compiler },
    tests: { commands: tests?.commands, runner: tests?.runner },
  };
}

/**
 * The work tree may well have the patch checked out, so commands count only as the base revision
 * has them. Where the patch edits the settings, so does all else that steers a build.
 */
export async function trustSettings(
  settings: Settings,
  patches: readonly Patch[],
  baseTree: Tree,
): Promise<TrustedSettings> {
  const base = await settingsOfTree(baseTree, `${settingsFile} of the base revision`);
  const edited = patches.some(({ files }) => files.some(({ path }) => path === settingsFile));
  if (edited) {
    const notice = `the patch changes ${settingsFile}, so builds and tests follow the base's settings`;
    const trusted = { ...settings, build: base.build, tests: base.tests };
    const differs = !isDeepStrictEqual([settings.build, settings.tests], [base.build, base.tests]);
    return { settings: trusted, notices: differs ? [notice] : [] };
  }
  const commands = commandsOf(base);
  if (isDeepStrictEqual(commandsOf(settings), commands)) return { settings, notices: [] };
  const build = { ...settings.build, ...commands.build };
  const tests = { ...settings.tests, ...commands.tests };
  const notice = `commands in ${settingsFile} count only as the base revision has them`;
  return { settings: { ...settings, build, tests }, notices: [notice] };
}
