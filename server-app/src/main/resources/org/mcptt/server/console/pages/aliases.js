// The functional aliases, and who holds each.
/** @import { Page, Route } from '../core/route.js' */
/** @import { Alias, List } from '../core/types.js' */
import { tryGet } from '../core/api.js';
import { h } from '../core/dom.js';
import { few, heading, loaded, nothing, userLink } from '../parts/basics.js';
import { filters, PAGE_SIZE, pager, table, textFilter } from '../parts/lists.js';

/** @type {(route: Route) => Page} */
export function aliasesPage({ query }) {
  return {
    title: 'Functional aliases',
    concerns: ({ kind }) => kind === 'aliases-changed',
    async load() {
      /** @type {List<Alias> | Error} */
      const aliases = await tryGet('functional-aliases', { q: query.q, after: query.after, limit: PAGE_SIZE });
      return () => [
        heading('Functional aliases', { below: 'Roles that users take up and give back.' }),
        h(
          'div.panel',
          filters(textFilter('Name or ID', 'q')),
          loaded(aliases, (list) => [
            table(
              list.items,
              { key: (alias) => alias.id, none: 'No alias matches.' },
              {
                Name: (alias) => alias.name || nothing(),
                ID: (alias) => h('span.id', alias.id),
                'Held by': (alias) => few(alias.holders, userLink),
                '#Holders': (alias) => `${alias.holders.length} of ${alias['max-activations']}`,
                'May be taken by': (alias) => few(alias.users, userLink, 2),
              },
            ),
            pager(list),
          ]),
        ),
      ];
    },
  };
}
