import type { Command } from 'commander';
import { mergeReviews } from '../../checks/review/merge.js';
import { readSavedFiles } from '../../checks/review/saved/files.js';
import { action, addExamples } from '../command.js';
import { addOutputOptions, deliver, type OutputOptions } from '../report/output.js';

async function report(paths: readonly string[], options: OutputOptions): Promise<number> {
  // Loaded here, so that `gnit --help` does not pay for the schemas.
  const { parseJson } = await import('../../checks/settings/json.js');
  const { reviewSchema } = await import('../../checks/review/saved/review.js');
  const files = readSavedFiles(paths);
  const reviews = files.map(({ path, bytes }) => parseJson(bytes, path, reviewSchema));
  return deliver(mergeReviews(reviews), options);
}

export function define(command: Command): void {
  command
    .description('show a saved review, or merge the shards of one')
    .argument('<paths...>', 'files from --format json, or folders that hold them')
    .action(action(report));
  addOutputOptions(command);
  addExamples(command, 'gnit report review.json --format markdown', 'gnit report shard-*.json');
}
