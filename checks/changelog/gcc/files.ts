// The entries against the files that the patch changes.
import type { Finding } from '../../finding.js';
import type { Change, Context } from '../context.js';
import type { Line } from '../entries.js';
import { headingFor, isChangeLogFile, nameIn } from '../locations.js';
import { listed, report } from '../report.js';
import type { Coverage, Mention } from './coverage.js';
import { type Block, filesOf, type Message } from './parse.js';

function properEntry(path: string, { locations }: Context): string {
  const folder = locations.of(path);
  return `'* ${nameIn(folder, path)}' under '${headingFor(folder)}'`;
}

function checkMention({ file, block, path, meant }: Mention, context: Context): Finding[] {
  if (meant === undefined) {
    const message = `the patch does not change '${path ?? file.text}'`;
    return [report('unchanged-file', file, `${message}: correct the name, or remove it`)];
  }
  const folder = context.locations.of(meant);
  if (meant === path && folder === block.folder) return [];
  if (folder === block.folder) {
    const message = `the patch does not change '${path}': did you mean '${nameIn(folder, meant)}'?`;
    return [report('unchanged-file', file, message)];
  }
  const cause =
    block.folder === undefined
      ? 'the server cannot tell which ChangeLog this is for'
      : `this is not the ChangeLog of '${meant}'`;
  return [report('location', file, `${cause}: write ${properEntry(meant, context)}`)];
}

function checkRepeats(mentions: readonly Mention[]): Finding[] {
  const firstLines = new Map<string, number>();
  return mentions.flatMap(({ file, path }) => {
    if (path === undefined || isChangeLogFile(path)) return [];
    const first = firstLines.get(path);
    if (first === undefined) firstLines.set(path, file.line);
    const message = `'${file.text}' already has an entry on line ${first}: continue that one`;
    return first === undefined ? [] : report('duplicate-file', file, message);
  });
}

/** Blocks that no finding about one of their files would speak for. */
function checkBlock(block: Block, { mentions }: Coverage): Finding[] {
  if (filesOf(block).length === 0) {
    const message = block.heading
      ? "no '* file' follows this heading: add its entries right below it, or remove it"
      : "no '* file' among these lines: name the file that they describe";
    return [report('empty-block', block.lines[0], message)];
  }
  if (block.folder !== undefined || mentions.some((mention) => mention.block === block)) return [];
  const message = `wildcards need a heading above them, such as '${headingFor('gcc/testsuite')}'`;
  return [report('location', block.lines[0], message)];
}

function checkWildcard({ file, path = '' }: Mention, { changes }: Context): Finding {
  const isCovered = ({ path: changed, status }: Change): boolean =>
    status === 'added' && changed.startsWith(path.slice(0, -1));
  const message = [...changes.values()].some(isCovered)
    ? `a wildcard cannot stand for new files: list those in '${path}' by name`
    : `'${path}' matches no changed file that lacks an entry: correct it, or remove it`;
  return report('idle-wildcard', file, message);
}

/** The server writes the entry of a new file by itself, except in the root's ChangeLog. */
function isAddedByServer({ path, status }: Change, { locations }: Context): boolean {
  return status === 'added' && locations.of(path) !== '';
}

function checkUnmentioned(message: Message, coverage: Coverage, context: Context): Finding[] {
  const placeOf = (path: string): Line => {
    const folder = context.locations.of(path);
    return message.blocks.find((block) => block.folder === folder)?.lines[0] ?? message.log[0];
  };
  const missing = coverage.unmentioned.filter((change) => !isAddedByServer(change, context));
  const findings = missing.map(({ path, status }) => {
    const text = `'${path}' is ${status} but has no entry: add ${properEntry(path, context)}`;
    return report('missing-file', placeOf(path), text);
  });
  const added = coverage.unmentioned.filter((change) => isAddedByServer(change, context));
  if (added.length === 0) return findings;
  const paths = added.map(({ path }) => path);
  const text = `no entry for ${listed(paths)}: the server will write 'New file.'`;
  return [...findings, report('new-file', placeOf(paths[0]), text)];
}

export function checkFiles(message: Message, coverage: Coverage, context: Context): Finding[] {
  return [
    ...message.blocks.flatMap((block) => checkBlock(block, coverage)),
    ...coverage.mentions.flatMap((mention) => checkMention(mention, context)),
    ...checkRepeats(coverage.mentions),
    ...coverage.idleWildcards.map((wildcard) => checkWildcard(wildcard, context)),
    ...checkUnmentioned(message, coverage, context),
  ];
}
