export const hookNames = ['pre-commit', 'prepare-commit-msg', 'commit-msg'] as const;

export type HookName = (typeof hookNames)[number];
