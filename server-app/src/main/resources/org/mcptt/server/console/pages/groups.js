// The groups, and one group with its members.
/** @import { Page, Route } from '../core/route.js' */
/** @import { Entry, Group, GroupState, List } from '../core/types.js' */
import { get, may, path, tryGet } from '../core/api.js';
import { h } from '../core/dom.js';
import { fullId, learn } from '../core/names.js';
import { href } from '../core/route.js';
import { status } from '../core/status.js';
import { counted, number } from '../core/time.js';
import { badge, heading, link, linkButton, loaded, muted, panel, words } from '../parts/basics.js';
import { choiceFilter, filters, idFilter, PAGE_SIZE, pager, table, textFilter } from '../parts/lists.js';
import { profile } from '../parts/profile.js';
import { loadRecent } from '../parts/recent.js';

/** @param {string} group */
function urgency(group) {
  const state = status.emergencies.find((each) => each.group === group)?.state;
  const alerts = status.alerts.filter((each) => each.group === group).length;
  return [
    state && badge(state === 'emergency' ? 'bad' : 'warn', words(state)),
    ' ',
    alerts > 0 && badge('bad', counted(alerts, 'alert')),
  ];
}

/** @type {(route: Route) => Page} */
export function groupsPage({ query }) {
  return {
    title: 'Groups',
    concerns: ({ kind }) => /^logged-off|affiliated$/.test(kind),
    async load() {
      /** @type {List<Group> | Error} */
      const groups = await tryGet('groups', {
        brief: 'true',
        q: query.q,
        user: fullId(query.user),
        after: query.after,
        limit: PAGE_SIZE,
      });
      return () => [
        heading('Groups', { actions: may('administrator') && linkButton('New group', '#/groups/new', 'primary') }),
        h(
          'div.panel',
          filters(textFilter('Name or ID', 'q'), idFilter('user', 'With member')),
          loaded(groups, (list) => [
            table(
              list.items,
              { key: (group) => group.id, none: 'No group matches.' },
              {
                Name: (group) => [
                  link(h('bdi', group.name || group.id), href('groups', group.id)),
                  ' ',
                  urgency(group.id),
                  group.disabled && badge('plain', 'Disabled'),
                ],
                ID: (group) => h('span.id', group.id),
                Type: (group) => words(group.type),
                '#Members': (group) => number(group['member-count']),
                '#Affiliated': (group) => number(group['affiliated-count']),
              },
            ),
            pager(list),
          ]),
        ),
      ];
    },
  };
}

/** @type {(route: Route) => Page} */
export function groupPage({ id, query }) {
  return {
    title: 'Group',
    concerns: (event) => event.group === id && !/^floor-(granted|queued|released)/.test(event.kind),
    async load() {
      /** @type {[GroupState, Entry, Awaited<ReturnType<typeof loadRecent>>]} */
      const [group, entry, recent] = await Promise.all([
        get(path`groups/${id}/state`),
        get(path`groups/${id}`),
        loadRecent({ group: id }),
      ]);
      learn([group]);
      const affiliated = group.members.filter((member) => member.clients.length).length;
      return () => [
        heading(group.name || group.id, {
          back: ['Groups', '#/groups'],
          beside: urgency(group.id),
          below: h('span.id', group.id),
          actions: may('administrator') && linkButton('Edit', `${href('groups', id)}/edit`),
        }),
        h('div.panel', profile(entry)),
        recent.calls(),
        panel(
          'Members',
          members(group, query),
          muted(`${number(affiliated)} of ${number(group.members.length)} affiliated`),
        ),
        recent.refusals(),
      ];
    },
  };
}

/**
 * The members come whole, and are filtered and paged here.
 * @type {(group: GroupState, query: Record<string, string>) => import('../core/dom.js').Child}
 */
function members(group, { q = '', affiliated, after }) {
  const matching = group.members
    .filter((member) => `${member.id} ${member.name}`.toLowerCase().includes(q.toLowerCase()))
    .filter((member) => !affiliated || String(member.clients.length > 0) === affiliated);
  const first = Number(after) || 0;
  const items = matching.slice(first, first + PAGE_SIZE);
  return [
    filters(
      textFilter('Name or ID', 'q'),
      choiceFilter('State', 'affiliated', { '': 'All', true: 'Affiliated', false: 'Not affiliated' }),
    ),
    table(
      items,
      { key: (member) => member.id, none: 'No member matches.' },
      {
        Name: (member) => link(h('bdi', member.name || member.id), href('users', member.id)),
        ID: (member) => h('span.id', member.id),
        State: (member) => (member.clients.length ? badge('good', 'Affiliated') : badge('plain', 'Not affiliated')),
        '#Clients': (member) => member.clients.length,
      },
    ),
    pager({ items, next: first + PAGE_SIZE < matching.length ? `?after=${first + PAGE_SIZE}` : null }),
  ];
}
