// Who talked when: a lane for each talker, and the same as a table.
/** @import { Burst, CallDetail } from '../core/types.js' */
import { h, svg } from '../core/dom.js';
import { clock, counted, now, number, preciseClock } from '../core/time.js';
import { empty, userLink, words } from './basics.js';
import { table } from './lists.js';

const BURSTS_KEPT = 500;

/** @param {CallDetail} call */
export function timeline({ bursts, detail, started, ended }) {
  if (!bursts.length) {
    return empty(detail ? 'Nobody has talked.' : 'The talk bursts and voice figures of this call are no longer kept.');
  }
  const cut = bursts.length >= BURSTS_KEPT;
  const start = Date.parse(cut ? bursts[0].started : started);
  const end = Math.max(
    start + 1,
    ended ? Date.parse(ended) : now(),
    ...bursts.map((burst) => Date.parse(burst.ended ?? burst.started)),
  );
  /** @param {Burst} burst */
  const lengthMs = (burst) => (burst.ended ? Date.parse(burst.ended) : end) - Date.parse(burst.started);
  /** @param {number} ms */
  const percent = (ms) => `${((100 * ms) / (end - start)).toFixed(2)}%`;
  /** @param {number} ms */
  const seconds = (ms) => `${number(ms / 1000, 1)} s`;
  /** @param {Burst} burst */
  const outcome = (burst) => (burst.ended ? words(burst.end ?? 'ended') : 'Talking');
  /** @param {Burst} burst */
  const bar = (burst) =>
    svg(
      `rect.burst.${burst.ended ? '' : 'open'}`,
      {
        x: percent(Date.parse(burst.started) - start),
        width: percent(Math.max(lengthMs(burst), (end - start) / 400)),
        y: 3,
        height: 16,
        rx: 2,
      },
      svg('title', `${clock(burst.started)}, ${seconds(lengthMs(burst))}: ${outcome(burst)}`),
    );
  return [
    h(
      'div.timeline',
      [...Map.groupBy(bursts, (burst) => burst.user)].map(([user, own]) =>
        h(
          'div.lane',
          { key: user },
          userLink(user),
          svg('svg', { role: 'img', 'aria-label': counted(own.length, 'talk burst'), height: 22 }, own.map(bar)),
          h('span.number', seconds(own.reduce((sum, burst) => sum + lengthMs(burst), 0))),
        ),
      ),
      h(
        'div.lane',
        h('span'),
        h(
          'div.axis',
          [start, (start + end) / 2, end].map((time) => h('span', clock(time))),
        ),
      ),
    ),
    h(
      'details.more',
      h('summary', `${cut ? 'Only the latest are kept. ' : ''}${counted(bursts.length, 'talk burst')} as a table`),
      table(
        bursts.toReversed(),
        { key: (burst) => burst.started + burst.user, none: '' },
        {
          Started: (burst) => preciseClock(burst.started),
          Talker: (burst) => userLink(burst.user),
          '#Priority': (burst) => burst.priority,
          '#Length': (burst) => seconds(lengthMs(burst)),
          End: outcome,
        },
      ),
    ),
  ];
}
