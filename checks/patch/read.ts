import { decodeText } from '../text/decode.js';
import { type Tree, UnreadableFileError } from './tree.js';

/** For readers that can do without a file: one whose content cannot be had counts as absent. */
export async function readIfPossible(tree: Tree, path: string): Promise<Uint8Array | undefined> {
  try {
    return await tree.read(path);
  } catch (error) {
    if (error instanceof UnreadableFileError) return undefined;
    throw error;
  }
}

export async function readText(tree: Tree, path: string): Promise<string | undefined> {
  const bytes = await readIfPossible(tree, path);
  return bytes && decodeText(bytes);
}
