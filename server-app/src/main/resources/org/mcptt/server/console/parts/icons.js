// Line drawings on a grid of 16. Each stands beside words that say the same.
import { svg } from '../core/dom.js';

const PATHS = {
  overview: 'M2.5 2.5h4.5v6H2.5zM9.5 2.5h4v3h-4zM9.5 8h4v5.5h-4zM2.5 11h4.5v2.5H2.5z',
  calls: 'M2 7v2M5 4.5v7M8 2.5v11M11 5.5v5M14 7v2',
  refusals: 'M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2zM3.8 3.8l8.4 8.4',
  users: 'M8 2.5a2.7 2.7 0 1 0 0 5.4 2.7 2.7 0 0 0 0-5.4zM2.8 14c.4-4.8 10-4.8 10.4 0',
  groups:
    'M6 3.2a2.3 2.3 0 1 0 0 4.6 2.3 2.3 0 0 0 0-4.6zM1.5 13.5c.3-4.4 8.7-4.4 9 0M10.7 3.4c2.3.7 2.3 3.5 0 4.2M12.3 10.3c1.3.5 2.1 1.6 2.2 3.2',
  aliases: 'M2.5 2.5h5l6 6-5 5-6-6zM5.5 5.5h.01',
  audit: 'M3.5 2h9v12h-9zM6 5.5h4M6 8h4M6 10.5h2',
  provisioning: 'M5 13V3M2.5 5.5 5 3l2.5 2.5M11 3v10M8.5 10.5 11 13l2.5-2.5',
  accounts: 'M3.5 7h9v6.5h-9zM5.5 7V5a2.5 2.5 0 0 1 5 0v2',
  search: 'M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9zM10.5 10.5 14 14',
  theme: 'M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2zM8 2v12M8 5h3M8 8h4M8 11h3',
  download: 'M8 2.5v8M4.8 7.5 8 10.7l3.2-3.2M3 13.5h10',
  good: 'M3 8.5 6.5 12 13 4.5',
  warn: 'M8 2.2 14.5 13.5h-13zM8 6.5v3M8 11.5h.01',
  bad: 'M5.5 2h5L14 5.5v5L10.5 14h-5L2 10.5v-5zM8 5v3.5M8 11h.01',
  info: 'M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2zM8 7.5V11M8 5.2h.01',
};

/** @typedef {keyof typeof PATHS} IconName */

/** @param {IconName} name */
export function icon(name) {
  return svg('svg.icon', { viewBox: '0 0 16 16', 'aria-hidden': 'true' }, svg('path', { d: PATHS[name] }));
}
