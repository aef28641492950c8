// The latest refusals and calls of one user or group.
/** @import { Call, List, Refusal } from '../core/types.js' */
import { tryGet, withQuery } from '../core/api.js';
import { link, loaded, panel } from './basics.js';
import { callTable, refusalList } from './calls.js';

/** @param {{user: string} | {group: string}} whose */
export async function loadRecent(whose) {
  /** @type {[List<Refusal> | Error, List<Call> | Error]} */
  const [refusals, calls] = await Promise.all([
    tryGet('refusals', { ...whose, limit: 5 }),
    tryGet('calls', { ...whose, limit: 8 }),
  ]);
  return {
    refusals: () =>
      panel(
        'Recent refusals',
        loaded(refusals, ({ items }) => refusalList(items, 'Nothing has been refused lately.')),
        link('All refusals', withQuery('#/refusals', whose)),
      ),
    calls: () =>
      panel(
        'Recent calls',
        loaded(calls, ({ items }) => callTable(items, 'There is no call on record.')),
        [link('Emergency trail', withQuery('#/audit', whose)), link('All calls', withQuery('#/calls', whose))],
      ),
  };
}
