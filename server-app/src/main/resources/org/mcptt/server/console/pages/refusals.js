// What the server has refused lately, why, and what to change.
/** @import { Page, Route } from '../core/route.js' */
/** @import { List, Refusal } from '../core/types.js' */
import { tryGet } from '../core/api.js';
import { h } from '../core/dom.js';
import { fullId } from '../core/names.js';
import { heading, loaded } from '../parts/basics.js';
import { refusalList } from '../parts/calls.js';
import { filters, idFilter, PAGE_SIZE, pager } from '../parts/lists.js';

/** @type {(route: Route) => Page} */
export function refusalsPage({ query }) {
  return {
    title: 'Refusals',
    concerns: ({ kind }) => /-(refused|failed|denied|revoked)$/.test(kind),
    async load() {
      /** @type {List<Refusal> | Error} */
      const refusals = await tryGet('refusals', {
        user: fullId(query.user),
        group: fullId(query.group),
        after: query.after,
        limit: PAGE_SIZE,
      });
      return () => [
        heading('Refusals', { below: 'Requests that failed, the latest first.' }),
        h(
          'div.panel',
          filters(idFilter('user'), idFilter('group')),
          loaded(refusals, (list) => [refusalList(list.items, 'No recent refusal matches.'), pager(list)]),
        ),
      ];
    },
  };
}
