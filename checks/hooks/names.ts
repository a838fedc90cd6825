/** These are installed unless others are named. */
export const commitHookNames = ['pre-commit', 'prepare-commit-msg', 'commit-msg'] as const;

export const hookNames = [...commitHookNames, 'sendemail-validate'] as const;

export type HookName = (typeof hookNames)[number];
