// Running and ended calls.
/** @import { Page, Route } from '../core/route.js' */
/** @import { Call, List } from '../core/types.js' */
import { API, tryGet, withQuery } from '../core/api.js';
import { h } from '../core/dom.js';
import { fullId } from '../core/names.js';
import { download, heading, loaded } from '../parts/basics.js';
import { callTable } from '../parts/calls.js';
import { choiceFilter, filters, idFilter, PAGE_SIZE, pager, textFilter } from '../parts/lists.js';

/** @param {string | undefined} local as a datetime-local control gives it */
function instant(local = '') {
  return new Date(local).toJSON();
}

/** @type {(route: Route) => Page} */
export function callsPage({ query }) {
  const wanted = {
    state: query.state,
    user: fullId(query.user),
    group: fullId(query.group),
    from: instant(query.from),
    to: instant(query.to),
  };
  return {
    title: 'Calls',
    concerns: ({ kind }) => /^call-|^floor-(granted|released|revoked)|emergency|peril/.test(kind),
    async load() {
      /** @type {List<Call> | Error} */
      const calls = await tryGet('calls', { ...wanted, after: query.after, limit: PAGE_SIZE });
      return () => [
        heading('Calls', { actions: download('Call records (CSV)', withQuery(`${API}call-records.csv`, wanted)) }),
        h(
          'div.panel',
          filters(
            choiceFilter('State', 'state', { '': 'All', running: 'Running', ended: 'Ended' }),
            idFilter('user'),
            idFilter('group'),
            textFilter('From', 'from', 'datetime-local'),
            textFilter('To', 'to', 'datetime-local'),
          ),
          loaded(calls, (list) => [callTable(list.items, 'No call matches.'), pager(list)]),
        ),
      ];
    },
  };
}
