import { enableFilter } from './filter.js';
import { sideBySide } from './side-by-side.js';

function layOut(details: EventTarget | null): void {
  if (!(details instanceof HTMLDetailsElement) || !details.open) return;
  const unified = details.querySelector('pre');
  unified?.replaceWith(sideBySide(unified.textContent));
}

/** A bar of the chart leads to its function, whatever the filter hides. */
function reveal(fragment: string): void {
  const details = document.getElementById(fragment.slice(1));
  if (!(details instanceof HTMLDetailsElement)) return;
  details.hidden = false;
  details.open = true;
  details.querySelector('summary')?.focus();
}

// `toggle` does not bubble.
document.addEventListener('toggle', ({ target }) => layOut(target), { capture: true });
window.addEventListener('hashchange', () => reveal(location.hash));
document.querySelectorAll('.filtered').forEach(enableFilter);
document.querySelectorAll('details[open]').forEach(layOut);
reveal(location.hash);
