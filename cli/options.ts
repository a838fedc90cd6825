import { type Command, InvalidArgumentError, Option } from 'commander';
import { type ProfileName, profileNames } from '../checks/profiles/profile.js';
import type { PartName } from '../checks/review/review.js';
import { checkWritable } from '../checks/text/write.js';

export interface InputOptions {
  readonly staged?: boolean;
  readonly profile?: ProfileName;
  readonly only?: readonly PartName[];
}

function knownParts(names: readonly string[], known: readonly PartName[]): PartName[] {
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
    .option('--only <parts>', `some of ${parts.join(',')}`, (list, earlier?: PartName[]) =>
      knownParts(collectList(list, earlier), parts),
    );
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

/** A mistake in it shows before the long work, whose result would be lost. */
export function parseDestination(path: string): string {
  if (path !== '-') checkWritable(path);
  return path;
}

/** For an option that may be repeated. */
export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** For one that may also hold several values between commas. */
export function collectList(list: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...list.split(',').map((name) => name.trim())];
}

export function collectFlags(flags: string, earlier?: string): string {
  return earlier === undefined ? flags : `${earlier} ${flags}`;
}
