// Git does not tell a hook whether it amends. Its own command line does.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';

export interface CommitCommand {
  readonly amend: boolean;
  readonly cleanup?: string;
}

interface Process {
  readonly parent: number;
  readonly words: readonly string[];
}

/** Between git and gnit there are a few shells and hook managers at most. */
const mostAncestors = 8;

function inspect(id: number): Process | undefined {
  try {
    if (existsSync('/proc/self/cmdline')) {
      const parent = /^PPid:\s*(\d+)/m.exec(readFileSync(`/proc/${id}/status`, 'latin1'))?.[1];
      const words = readFileSync(`/proc/${id}/cmdline`, 'utf8').split('\0');
      return { parent: Number(parent), words };
    }
    const options = ['-ww', '-o', 'ppid=', '-o', 'args=', '-p', String(id)];
    const [parent, ...words] = execFileSync('ps', options, { stdio: 'pipe' })
      .toString()
      .trim()
      .split(/\s+/);
    return { parent: Number(parent), words };
  } catch {
    return undefined;
  }
}

/** Reads git's arguments. Long options may be cut short, and a message may say anything. */
export function readCommitCommand(words: readonly string[]): CommitCommand {
  let command: CommitCommand = { amend: false };
  const start = words.indexOf('commit') + 1;
  for (let index = start; start > 0 && index < words.length && words[index] !== '--'; index++) {
    const word = words[index];
    if (/^-[aeinoqsv]*[mFCct]$|^--(?:message|file|trailer|author)$/.test(word)) index++;
    else if (/^--(?:no-)?am(?:e|en|end)?$/.test(word)) {
      command = { ...command, amend: !word.startsWith('--no-') };
    } else if (/^--cleanup(?:=|$)/.test(word)) {
      command = { ...command, cleanup: word.split('=').at(1) ?? words[++index] };
    }
  }
  return command;
}

/** The git command that runs this hook, where the system shows it. */
export function runningCommand(): CommitCommand | undefined {
  let ancestor = inspect(process.ppid);
  for (let depth = 0; ancestor && depth < mostAncestors; depth++) {
    if (basename(ancestor.words[0]) === 'git') return readCommitCommand(ancestor.words);
    ancestor = inspect(ancestor.parent);
  }
  return undefined;
}
