import { type Command, InvalidArgumentError, Option } from 'commander';
import { type ProfileName, profileNames } from '../checks/profiles/profile.js';
import type { PartName } from '../checks/review/review.js';

export interface InputOptions {
  readonly staged?: boolean;
  readonly profile?: ProfileName;
  readonly only?: readonly PartName[];
}

function parseParts(list: string, known: readonly PartName[]): PartName[] {
  const names = list.split(',').map((name) => name.trim());
  const unknown = names.find((name) => !known.some((part) => part === name));
  if (unknown !== undefined) throw new InvalidArgumentError(`Choose from ${known.join(', ')}.`);
  return known.filter((part) => names.includes(part));
}

export function profileOption(): Option {
  const description = 'the kind of project, instead of the detected one';
  return new Option('--profile <name>', description).choices(profileNames);
}

/** As which project the patches are judged, and by which checks. */
export function addScopeOptions(command: Command, parts: readonly PartName[]): void {
  command
    .addOption(profileOption())
    .option('--only <parts>', `some of ${parts.join(',')}`, (list) => parseParts(list, parts));
}

/** What `review` and `check` share. */
export function addInputOptions(command: Command, parts: readonly PartName[]): void {
  command
    .argument(
      '[inputs...]',
      'revisions, a range, patch or mail files, a folder, or - (default: HEAD)',
    )
    .option('--staged', 'take what is in the index');
  addScopeOptions(command, parts);
}

export function parseCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text))
    throw new InvalidArgumentError('It must be a positive whole number.');
  return Number(text);
}

/** For an option that may be repeated. */
export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}
