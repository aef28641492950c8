// Finds a user or group from any page.
/** @import { Group, List, User } from '../core/types.js' */
import { tryGet, withQuery } from '../core/api.js';
import { h, patch } from '../core/dom.js';
import { afterTyping } from '../core/live.js';
import { fullId, shortId } from '../core/names.js';
import { href } from '../core/route.js';
import { counted } from '../core/time.js';
import { empty, link, loaded, muted } from './basics.js';
import { openDialog } from './dialogs.js';
import { icon } from './icons.js';
import { PAGE_SIZE } from './lists.js';

const MAX_SHOWN = 10;

export function openSearch() {
  const input = /** @type {HTMLInputElement} */ (
    h('input', {
      'aria-label': 'Name, ID or organisation',
      placeholder: 'Name, ID or organisation',
      autocomplete: 'off',
      spellcheck: 'false',
      oninput: afterTyping(find),
    })
  );
  const results = h('div.results', { 'aria-live': 'polite', onclick: () => dialog.close() });
  const dialog = openDialog('Find a user or group', h('div.finder', { role: 'search', onkeydown }, input, results));

  async function find() {
    const q = input.value.trim();
    const [users, groups] = /** @type {[List<User> | Error, List<Group> | Error]} */ (
      await Promise.all([matches('users', q), matches('groups', q)])
    );
    if (q === input.value.trim()) {
      patch(results, listing(q, users, groups));
    }
  }

  /** @param {KeyboardEvent} event */
  async function onkeydown(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      event.preventDefault();
      const stops = [input, ...results.querySelectorAll('a')];
      stops[stops.findIndex((stop) => stop === event.target) + step]?.focus();
    } else if (event.key === 'Enter' && event.target === input) {
      await find();
      results.querySelector('a')?.click();
    }
  }
}

/**
 * The first page, and the entry with just this ID, which may be on a later one.
 * @template {{id: string}} T
 * @param {'users' | 'groups'} section
 * @param {string} q
 * @returns {Promise<List<T> | Error>}
 */
async function matches(section, q) {
  /** @type {(words: string) => Promise<List<T> | Error>} */
  const page = (words) => tryGet(section, { q: words, limit: PAGE_SIZE, brief: section === 'groups' ? 'true' : null });
  const first = await page(q);
  if (first instanceof Error || !first.next || first.items.some(({ id }) => id === fullId(q))) {
    return first;
  }
  const exact = await page(fullId(q));
  return exact instanceof Error
    ? first
    : { ...first, items: [...exact.items.filter(({ id }) => id === fullId(q)), ...first.items] };
}

/** @type {(q: string, users: List<User> | Error, groups: List<Group> | Error) => import('../core/dom.js').Child} */
function listing(q, users, groups) {
  return loaded(users, (someUsers) =>
    loaded(groups, (someGroups) => {
      const found = [
        ...someUsers.items.map((user) => result('users', user, user.clients.length ? 'Logged on' : 'Not logged on', q)),
        ...someGroups.items.map((group) => result('groups', group, counted(group['member-count'], 'member'), q)),
      ].sort((a, b) => a.rank - b.rank);
      return [
        found.length ? found.slice(0, MAX_SHOWN).map((each) => each.line) : empty('No user or group matches.'),
        (found.length > MAX_SHOWN || someUsers.next || someGroups.next) &&
          h(
            'p.actions',
            link('All users that match', withQuery('#/users', { q })),
            link('All groups that match', withQuery('#/groups', { q })),
          ),
      ];
    }),
  );
}

/**
 * Enter opens the first, so a whole name or ID ranks before a part of one, and that before an organisation.
 * @type {(section: 'users' | 'groups', entry: {id: string, name: string}, note: string, q: string) => {rank: number, line: HTMLElement}}
 */
function result(section, { id, name }, note, q) {
  const wanted = q.toLowerCase();
  const texts = [name, id, shortId(id)].map((text) => text.toLowerCase());
  return {
    rank: texts.includes(wanted) ? 0 : texts.some((text) => text.includes(wanted)) ? 1 : 2,
    line: h(
      'a',
      { href: href(section, id), key: id },
      icon(section),
      h('span.found', h('bdi', name), ' ', h('span.id', shortId(id))),
      muted(note),
    ),
  };
}
