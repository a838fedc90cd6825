import { compose } from '../report/compose.js';
import { shortId } from '../report/words.js';
import { fitMarkdown } from './fit.js';
import { type Forge, persist, type Post, unrepeated } from './forge.js';
import type { ActionReview } from './saved.js';

/** The forge takes 65,536 characters, and there are never more of those than bytes. */
const commentBytes = 65_000;

export interface CommentOptions {
  /** Tells this comment from that of another gnit step on the same pull request. */
  readonly name: string;
  /** The page with the job summary. */
  readonly runUrl?: string;
  readonly isOwn: (post: Post) => boolean;
}

function bodyOf(review: ActionReview, marker: string, runUrl?: string): string {
  const summary = runUrl ? `[job summary](<${encodeURI(runUrl)}>)` : 'job summary';
  const commit = shortId(review.github.head);
  const footer = `gnit reviewed ${commit}. The ${summary} has more.\n`;
  const room = commentBytes - Buffer.byteLength(marker + footer);
  return [
    marker,
    fitMarkdown(compose(review, { whole: 'see the job summary' }), room),
    footer,
  ].join('\n');
}

/** Keeps one comment up to date, and returns its address. */
export function keepComment(
  { octokit, repository, number }: Forge,
  review: ActionReview,
  { name, runUrl, isOwn }: CommentOptions,
): Promise<string> {
  const { issues } = octokit.rest;
  const issue = { ...repository, issue_number: number };
  // Comments outlive releases: this marker must stay as it is.
  const marker = `<!-- gnit comment ${name} -->`;
  const body = bodyOf(review, marker, runUrl);
  return persist(async () => {
    const comments = await octokit.paginate(issues.listComments, { ...issue, per_page: 100 });
    const own = comments.find((comment) => comment.body?.startsWith(marker) && isOwn(comment));
    if (own?.body === body) return own.html_url;
    const { data } = await (own
      ? issues.updateComment({ ...repository, comment_id: Number(own.id), body })
      : issues.createComment({ ...issue, body, ...unrepeated }));
    return data.html_url;
  });
}
