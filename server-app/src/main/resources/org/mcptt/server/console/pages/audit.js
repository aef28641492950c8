// The two trails: what happened in emergencies, and what was changed through the API.
/** @import { Page, Route } from '../core/route.js' */
/** @import { AuditEntry, Change, List } from '../core/types.js' */
import { may, tryGet } from '../core/api.js';
import { h } from '../core/dom.js';
import { fullId } from '../core/names.js';
import { badge, groupLink, heading, loaded, muted, nothing, tabs, userLink, when, words } from '../parts/basics.js';
import { filters, idFilter, PAGE_SIZE, pager, table, textFilter } from '../parts/lists.js';

/** @type {Record<string, string>} */
const CAUSES = {
  invite: 'A new call',
  're-invite': 'Within a call',
  message: 'A message',
  tng2: 'Time limit (TNG2)',
  operator: 'An operator',
  bye: 'Hanging up',
};

/** @param {string} current */
function top(current) {
  return [
    heading('Audit'),
    tabs(current, { 'Emergency trail': '#/audit', Changes: may('operator') && '#/audit/changes' }),
  ];
}

/** @type {(route: Route) => Page} */
export function auditPage({ query }) {
  return {
    title: 'Emergency trail',
    concerns: ({ kind }) => /emergency|peril|alert|listening|requested/.test(kind),
    pollMs: () => 5000,
    async load() {
      /** @type {List<AuditEntry> | Error} */
      const entries = await tryGet('audit', {
        user: fullId(query.user),
        group: fullId(query.group),
        after: query.after,
        limit: PAGE_SIZE,
      });
      return () => [
        top('Emergency trail'),
        h(
          'div.panel',
          filters(idFilter('user'), idFilter('group')),
          loaded(entries, (list) => [
            table(
              list.items,
              { key: (entry) => entry.id, none: 'No entry matches.' },
              {
                Time: (entry) => when(entry.time),
                What: ({ action }) =>
                  badge(
                    /emergency-started|alert-raised/.test(action)
                      ? 'bad'
                      : action.endsWith('peril-started')
                        ? 'warn'
                        : 'plain',
                    words(action),
                  ),
                User: (entry) => userLink(entry.user),
                'Group or peer': (entry) => (entry.group ? groupLink(entry.group) : userLink(entry.peer)),
                Through: (entry) => CAUSES[entry.cause] ?? words(entry.cause),
                By: ({ actor }) => (actor && !/^(sips?|tel):/.test(actor) ? h('bdi', actor) : userLink(actor)),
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
export function changesPage({ query }) {
  return {
    title: 'Changes',
    concerns: ({ kind }) => /^(change|sign)/.test(kind),
    pollMs: () => 5000,
    async load() {
      /** @type {List<Change> | Error} */
      const changes = await tryGet('changes', { q: query.q, actor: query.actor, after: query.after, limit: PAGE_SIZE });
      return () => [
        top('Changes'),
        h(
          'div.panel',
          filters(textFilter('Text', 'q'), textFilter('Account', 'actor')),
          loaded(changes, (list) => [
            table(
              list.items,
              { key: (change) => change.id, none: 'No change matches.' },
              {
                Time: (change) => when(change.time),
                Account: (change) =>
                  change.actor ? [h('bdi', change.actor), ' ', muted(change.role)] : muted('Not signed in'),
                Action: (change) => words(change.action),
                Target: (change) => h('span.id.long', change.target),
                Detail: (change) => h('span.long', change.detail || nothing()),
                Outcome: ({ status }) => (status < 400 ? badge('good', 'Done') : badge('warn', `Failed, ${status}`)),
                From: (change) => change.source,
              },
            ),
            pager(list),
          ]),
        ),
      ];
    },
  };
}
