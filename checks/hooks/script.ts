// The text of an installed hook. Users keep it across releases, so `gnit hook run NAME ARGUMENTS`
// and the name of the earlier hook must go on working as format 1 has them.
import { quote } from 'shell-quote';
import type { HookName } from './names.js';

/** How a hook starts gnit: the Node.js program and gnit's entry, both absolute. */
export interface Launcher {
  readonly node: string;
  readonly entry: string;
}

/** Where the hook that was there before gnit's is kept. */
export function earlierHookOf(hook: string): string {
  return `${hook}.before-gnit`;
}

export function isOurs(script: string): boolean {
  return /^#!.*\n# gnit hook, format \d+\./.test(script);
}

/**
 * Hook managers such as husky tell the hook by `$0`, so a shell script is read into a shell that
 * has the hook's own name there. One that looks for its real file, or starts itself anew, is not.
 */
function commandFor(name: HookName, earlier: string): string {
  const shell = /^#! *((?:\S*\/env +|\S*\/)(?:ba|da)?sh(?: +-[a-z]+)?) *\n/.exec(earlier)?.[1];
  if (!shell || /BASH_SOURCE|readlink|realpath|exec .*\$0/.test(earlier)) return '"$earlier"';
  return `${quote(shell.split(/ +/))} -c '. "${earlierHookOf('$0')}"' "$folder/${name}"`;
}

/** `earlier` is the text of the hook that this one runs first, if there is one. */
export function hookScript(name: HookName, { node, entry }: Launcher, earlier = ''): string {
  return `#!/bin/sh
# gnit hook, format 1.  'gnit hook uninstall' removes it.
# Commands of your own belong in ${earlierHookOf(name)}, which runs first.
folder=$(dirname "$0")
earlier="$folder/${earlierHookOf(name)}"
if [ -x "$earlier" ]; then
  ${commandFor(name, earlier)} "$@" || exit
fi

node=${quote([node])}
entry=${quote([entry])}
[ -x "$node" ] || node=node
if [ -f "$entry" ]; then
  exec "$node" "$entry" hook run ${name} "$@"
elif command -v gnit >/dev/null; then
  exec gnit hook run ${name} "$@"
fi
echo "gnit is not at $entry or on the PATH: the ${name} hook is skipped" >&2
`;
}
