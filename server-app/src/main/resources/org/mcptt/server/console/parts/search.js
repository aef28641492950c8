// Finds a user or group from any page.
/** @import { Group, List, User } from '../core/types.js' */
import { tryGet } from '../core/api.js';
import { h, patch } from '../core/dom.js';
import { afterTyping } from '../core/live.js';
import { shortId } from '../core/names.js';
import { href } from '../core/route.js';
import { counted } from '../core/time.js';
import { empty, loaded, muted } from './basics.js';
import { openDialog } from './dialogs.js';
import { icon } from './icons.js';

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
    /** @type {[List<User> | Error, List<Group> | Error]} */
    const [users, groups] = await Promise.all([
      tryGet('users', { q, limit: 7 }),
      tryGet('groups', { q, limit: 4, brief: 'true' }),
    ]);
    if (q === input.value.trim()) {
      patch(results, [
        loaded(users, ({ items }) =>
          items.map((user) => result('users', user, user.clients.length ? 'Logged on' : 'Not logged on')),
        ),
        loaded(groups, ({ items }) =>
          items.map((group) => result('groups', group, counted(group['member-count'], 'member'))),
        ),
      ]);
      if (!results.firstChild) {
        patch(results, empty('No user or group matches.'));
      }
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

/** @type {(section: 'users' | 'groups', entry: {id: string, name: string}, note: string) => HTMLElement} */
function result(section, { id, name }, note) {
  return h(
    'a',
    { href: href(section, id), key: id },
    icon(section),
    h('span.found', h('bdi', name), ' ', h('span.id', shortId(id))),
    muted(note),
  );
}
