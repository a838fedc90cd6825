/**
 * `gcc`: a GCC tree, or a patch whose paths are GCC's.
 * `gnu`: a project that keeps ChangeLog entries as the GNU Coding Standards describe them.
 * `plain`: any other C project. It gets evidence, and no GNU rule that it never asked for.
 */
export const profileNames = ['gcc', 'gnu', 'plain'] as const;

export type ProfileName = (typeof profileNames)[number];
