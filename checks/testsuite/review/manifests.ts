import { join, posix } from 'node:path';
import { InputError } from '../../errors.js';
import { isInsideTree } from '../../toolchain/paths.js';
import { writeFiles } from '../../toolchain/scratch.js';
import { readText } from '../files.js';
import { Manifest } from '../sums/manifest.js';
import type { TestRequest } from './request.js';

/** Those of the settings are read with the patch, which may well add a known failure. */
export async function readManifests(request: TestRequest): Promise<Manifest> {
  const { project, options, checkouts, scratch } = request;
  const named = project.settings.tests?.manifests ?? [];
  if (named.length === 0) return new Manifest(options.manifest ?? []);
  const folder = scratch.newFolder();
  const paths = new Set(named);
  for (const path of paths) {
    const text = await readText(checkouts.after, path);
    if (text === undefined) throw new InputError(`the manifest '${path}' is no file of the tree`);
    writeFiles(folder, [[path, text]]);
    for (const [, name] of text.matchAll(/^\s*@include\s+(.*\S)/gm)) {
      const included = posix.isAbsolute(name) ? name : posix.join(posix.dirname(path), name);
      if (!isInsideTree(included)) throw new InputError(`${path} includes a file outside the tree`);
      paths.add(included);
    }
  }
  try {
    return new Manifest([...named.map((path) => join(folder, path)), ...(options.manifest ?? [])]);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.message.replaceAll(`${folder}/`, ''));
  }
}
