import type { PatchedFile } from '../../patched-file.js';

/** The folders that GCC compiles with `-fno-exceptions -fno-rtti`. */
export function isBuiltWithoutRuntime({ path }: PatchedFile): boolean {
  return /^(?:gcc|libcpp)\//.test(path);
}
