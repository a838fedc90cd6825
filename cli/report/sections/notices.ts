import { abridged, type Block, heading, type ReportOptions } from '../document.js';

const noticesShown = 10;

export function noticesSection(notices: readonly string[], options: ReportOptions): Block[] {
  return abridged(notices, noticesShown, options, (shown) => [
    heading(2, 'Notices'),
    { kind: 'list', items: shown.map((notice) => [notice]) },
  ]);
}
