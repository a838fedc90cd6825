import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { installedPath } from '../../../checks/installation.js';
import type { Review } from '../../../checks/review/review.js';
import { plainText, type ReportOptions, type Submission } from '../document.js';
import { claimsSection } from '../sections/claims.js';
import { noticesSection } from '../sections/notices.js';
import { verdictLine, verdictSection } from '../sections/verdict.js';
import { assemblySection } from './assembly.js';
import { blocks } from './blocks.js';
import { patchSection } from './findings.js';
import { html, Markup } from './markup.js';
import { testsSection } from './tests.js';

/** What the build makes of `browser/`. */
function asset(name: string): Markup {
  return new Markup(readFileSync(installedPath('dist/page', name), 'utf8'));
}

/** The browser itself holds the page to no network use, and to no script but this one. */
function policy(script: Markup): string {
  const hash = createHash('sha256').update(script.source).digest('base64');
  return `default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${hash}'`;
}

/** One file that needs nothing else. Without its script it still shows everything. */
export function renderPage(
  review: Review,
  options: ReportOptions,
  { patches }: Submission,
): string {
  const { tests, noChangeClaims, assembly, notices } = review;
  const script = asset('script.js');
  const links = [tests && 'tests', assembly && 'assembly'].map(
    (part) => part && html` <a href="#${part}">Go to the ${part}</a>`,
  );
  return html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy(script)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>gnit: ${verdictLine(review).map(plainText)}</title>
<style>${asset('style.css')}</style>
<header>${blocks(verdictSection(review))}<nav>${links}</nav></header>
<main>
${review.patches.map((reviewed, index) => patchSection(reviewed, patches.at(index)))}
${tests && testsSection(tests, options)}
${noChangeClaims && blocks(claimsSection(noChangeClaims, { full: true }))}
${assembly && assemblySection(assembly)}
${blocks(noticesSection(notices, { full: true }))}
</main>
<script>${script}</script>
</html>
`.source;
}
