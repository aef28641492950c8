// The users, with search.
/** @import { Page, Route } from '../core/route.js' */
/** @import { List, User } from '../core/types.js' */
import { may, tryGet } from '../core/api.js';
import { h } from '../core/dom.js';
import { fullId } from '../core/names.js';
import { href } from '../core/route.js';
import { badge, few, groupLink, heading, link, linkButton, loaded, nothing } from '../parts/basics.js';
import { choiceFilter, filters, idFilter, PAGE_SIZE, pager, table, textFilter } from '../parts/lists.js';

/** @param {User} user */
export function presence({ clients }) {
  if (!clients.length) {
    return badge('plain', 'Not logged on');
  }
  return badge('good', clients.length > 1 ? `Logged on, ${clients.length} clients` : 'Logged on');
}

/** @type {(route: Route) => Page} */
export function usersPage({ query }) {
  return {
    title: 'Users',
    concerns: ({ kind }) => /^logged-|affiliated$/.test(kind),
    async load() {
      /** @type {List<User> | Error} */
      const users = await tryGet('users', {
        q: query.q,
        group: fullId(query.group),
        'logged-on': query['logged-on'],
        after: query.after,
        limit: PAGE_SIZE,
      });
      return () => [
        heading('Users', { actions: may('administrator') && linkButton('New user', '#/users/new', 'primary') }),
        h(
          'div.panel',
          filters(
            textFilter('Name, ID or organisation', 'q'),
            idFilter('group', 'Member of'),
            choiceFilter('State', 'logged-on', { '': 'All', true: 'Logged on' }),
          ),
          loaded(users, (list) => [
            table(
              list.items,
              { key: (user) => user.id, none: 'No user matches.' },
              {
                Name: (user) => link(h('bdi', user.name || user.id), href('users', user.id)),
                ID: (user) => h('span.id', user.id),
                Organisation: (user) => user.organisation || nothing(),
                State: presence,
                'Affiliated to': (user) => few(user.affiliations, groupLink, 2),
              },
            ),
            pager(list),
          ]),
        ),
      ];
    },
  };
}
