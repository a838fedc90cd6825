import { createHash } from 'node:crypto';
import { code, paragraph } from '../report/document.js';
import { renderMarkdown } from '../report/markdown.js';
import { printableLine } from '../terminal.js';
import { type Forge, persist, type Post, statusOf, unrepeated } from './forge.js';
import type { ActionReview, Suggestion } from './saved.js';
import { clipped } from './strings.js';

interface LineComment {
  readonly path: string;
  readonly body: string;
  readonly line: number;
  readonly side: 'RIGHT';
  readonly start_line?: number;
  readonly start_side?: 'RIGHT';
}

/** More would bury the conversation; `gnit check --fix` makes them all at once. */
const mostSuggestions = 20;
const longestSuggestion = 10_000;
const reviewBody = 'gnit suggests these repairs. `gnit check --fix` makes them in a work tree.';

/** A suggestion is committed as it stands, so it cannot be escaped: it must be plain already. */
function isPostable({ before, after }: Suggestion): boolean {
  const isPlain = after.every((line) => printableLine(line) === line);
  return isPlain && before.length > 0 && after.join('\n').length <= longestSuggestion;
}

/**
 * Names a suggestion by its text, since the next push may move its lines. Equal ones in a file are
 * told apart by their order. Comments outlive releases: this marker must stay as it is.
 */
function markersOf(suggestions: readonly Suggestion[]): string[] {
  const counts = new Map<string, number>();
  return suggestions.map(({ file, before, after }) => {
    const hash = createHash('sha256').update(JSON.stringify([file, before, after]));
    const name = hash.digest('hex').slice(0, 16);
    counts.set(name, (counts.get(name) ?? 0) + 1);
    return `<!-- gnit suggestion ${name}-${counts.get(name)} -->`;
  });
}

function commentOf(suggestion: Suggestion, marker: string): LineComment {
  const { rule, message, file, line, before, after } = suggestion;
  const backquotes = after.join('\n').match(/`+/g) ?? [];
  const fence = '`'.repeat(Math.max(2, ...backquotes.map((run) => run.length)) + 1);
  const reason = renderMarkdown([paragraph(clipped(message), ' ', code(clipped(rule)))]);
  return {
    path: file,
    body: [marker, reason, `${fence}suggestion`, ...after, fence].join('\n'),
    line: line + before.length - 1,
    side: 'RIGHT',
    ...(before.length > 1 && { start_line: line, start_side: 'RIGHT' }),
  };
}

/** False where the forge cannot anchor a comment: its diff may be other than git's. */
async function isAccepted(request: Promise<unknown>): Promise<boolean> {
  try {
    await request;
    return true;
  } catch (error) {
    if (statusOf(error) === 422) return false;
    throw error;
  }
}

/** Posts the suggestions that no earlier run has, and returns how many of them had no place. */
export function postSuggestions(
  { octokit, repository, number }: Forge,
  { github: { head, suggestions } }: ActionReview,
  isOwn: (post: Post) => boolean,
): Promise<number> {
  const { pulls } = octokit.rest;
  const pull = { ...repository, pull_number: number };
  const target = { ...pull, commit_id: head, ...unrepeated };
  const postable = suggestions.filter(isPostable);
  const wanted = markersOf(postable.slice(0, mostSuggestions));
  return persist(async () => {
    const posts = await octokit.paginate(pulls.listReviewComments, { ...pull, per_page: 100 });
    const posted = new Set(posts.filter(isOwn).map(({ body }) => body.split(/\r?\n/, 1)[0]));
    const comments = wanted.flatMap((marker, index) =>
      posted.has(marker) ? [] : commentOf(postable[index], marker),
    );
    if (comments.length === 0) return 0;
    const review = { ...target, event: 'COMMENT', body: reviewBody, comments } as const;
    if (await isAccepted(pulls.createReview(review))) return 0;
    // One bad anchor rejects the whole review, and the reply does not say which.
    let refused = 0;
    for (const comment of comments) {
      if (!(await isAccepted(pulls.createReviewComment({ ...target, ...comment })))) refused++;
    }
    return refused;
  });
}
