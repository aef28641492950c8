// All that is known of one user, to find out why their radio does not work.
/** @import { Page, Route } from '../core/route.js' */
/** @import { Client, Entry, LastLocation, List, UserState } from '../core/types.js' */
import { asError, get, may, path, send, tryGet, withQuery } from '../core/api.js';
import { h } from '../core/dom.js';
import { label, learn } from '../core/names.js';
import { href, redraw } from '../core/route.js';
import { status } from '../core/status.js';
import { number } from '../core/time.js';
import {
  age,
  badge,
  button,
  empty,
  facts,
  few,
  groupLink,
  heading,
  linkButton,
  loaded,
  named,
  nothing,
  panel,
  when,
  words,
} from '../parts/basics.js';
import { ask, toast } from '../parts/dialogs.js';
import { table } from '../parts/lists.js';
import { coordinates, map } from '../parts/map.js';
import { profile } from '../parts/profile.js';
import { loadRecent } from '../parts/recent.js';
import { presence } from './users.js';

// A location report makes no event, so the page looks for the answer to a request for this long.
const AWAIT_REPORT_MS = 20_000;

/** @type {(route: Route) => Page} */
export function userPage({ id }) {
  let zoom = 15;
  let requestedAt = 0;

  /** @param {number} chosen */
  function setZoom(chosen) {
    zoom = chosen;
    redraw();
  }

  async function requestLocation() {
    try {
      await send('POST', path`locations/${id}/requests`);
      requestedAt = Date.now();
      toast(`${label(id)} has been asked for a location.`);
    } catch (failure) {
      toast(asError(failure).message);
    }
  }

  return {
    title: 'User',
    concerns: (event) => event.user === id || event.kind === 'call-ended',
    pollMs: () => Date.now() - requestedAt < AWAIT_REPORT_MS && 1000,
    async load() {
      /** @type {[UserState, Entry, List<LastLocation> | Error, Awaited<ReturnType<typeof loadRecent>>]} */
      const [user, entry, locations, recent] = await Promise.all([
        get(path`users/${id}/state`),
        get(path`users/${id}`),
        tryGet(path`locations/${id}`),
        loadRecent({ user: id }),
      ]);
      learn([user, ...user.groups]);
      return () => [
        heading(user.name || user.id, {
          back: ['Users', '#/users'],
          beside: [presence(user), status.alerts.some((alert) => alert.user === user.id) && badge('bad', 'Alert')],
          below: [h('span.id', user.id), user.organisation && ` · ${user.organisation}`],
          actions: may('administrator') && linkButton('Edit', `${href('users', id)}/edit`),
        }),
        recent.refusals(),
        panel('Clients', clients(user)),
        h(
          'div.halves',
          h(
            'div.stack',
            panel('Groups and affiliations', groups(user)),
            panel('Functional aliases', aliases(user)),
            panel('Pre-established sessions', sessions(user)),
          ),
          panel(
            'Last position',
            loaded(locations, ({ items }) => position(items, zoom, setZoom)),
            may('operator') &&
              user.clients.length > 0 &&
              button('Request location', requestLocation, { look: 'small' }),
          ),
        ),
        recent.calls(),
        panel('Profile', profile(entry)),
      ];
    },
  };
}

/** @param {UserState} user */
function clients(user) {
  /** @param {Client} client */
  const logOff = (client) =>
    ask({
      title: `Log off a client of ${label(user.id)}?`,
      content: `${client.id} leaves its calls and loses its affiliations. It gets no calls until it logs on again.`,
      verb: 'Log off',
      done: 'The client is logged off.',
      act: () => send('DELETE', path`users/${user.id}/clients/${client.id}`),
    });
  return table(
    user.clients,
    { key: (client) => client.id, none: 'No client is logged on, so this user can neither call nor be called.' },
    {
      Client: (client) => [h('div.id', client.id), h('div.id', client['public-identity'])],
      '~Through': (client) => (client.direct ? 'Direct' : 'SIP core'),
      Since: (client) => when(client.since),
      'Registered until': (client) => when(client['registered-until']),
      Answers: (client) => words(client['answer-mode'] ?? 'not yet said'),
      'Affiliated to': (client) => few(client.affiliations, groupLink, 2),
      Actions: (client) => may('operator') && button('Log off', () => logOff(client), { look: 'small' }),
    },
  );
}

/** @param {UserState} user */
function groups(user) {
  // A user can be affiliated to a partner's group, whose members this server does not know.
  const ids = new Set([...user.affiliations, ...user.groups.map((group) => group.id)]);
  return table(
    [...ids],
    { key: (id) => id, none: 'This user is a member of no group.' },
    {
      Group: groupLink,
      State: (id) => (user.affiliations.includes(id) ? badge('good', 'Affiliated') : badge('plain', 'Not affiliated')),
    },
  );
}

/** @param {UserState} user */
function aliases(user) {
  return user.aliases.length
    ? h(
        'p.padded',
        few(user.aliases, (id) => named(id, withQuery('#/aliases', { q: id })), Infinity),
      )
    : empty('None is held.');
}

/** @param {UserState} user */
function sessions(user) {
  return table(
    user.sessions,
    { key: (session) => session.id, none: 'None is set up.' },
    {
      Client: (session) => h('span.id', { title: session.id }, session.client),
      State: (session) => badge('plain', words(session.state)),
    },
  );
}

/** @type {(locations: LastLocation[], zoom: number, setZoom: (zoom: number) => void) => import('../core/dom.js').Child} */
function position(locations, zoom, setZoom) {
  const fixedAt = (/** @type {LastLocation} */ each) => (each.position ? Date.parse(each.position.received) : 0);
  const [last] = locations.toSorted((a, b) => fixedAt(b) - fixedAt(a));
  if (!last) {
    return empty('No client has reported a location.');
  }
  const fix = last.position;
  return [
    fix && map(fix, zoom, setZoom),
    facts({
      Position: fix ? coordinates(fix.latitude, fix.longitude) : nothing(),
      Reported: [age(fix?.received ?? last.received), ' ago'],
      Accuracy: typeof fix?.accuracy === 'number' && `${number(fix.accuracy)} m`,
      Altitude: typeof fix?.altitude === 'number' && `${number(fix.altitude)} m`,
      Cell: last.cell,
    }),
  ];
}
