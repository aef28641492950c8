// Emergencies and alerts: the overview's cards, and the banner of every page.
/** @import { Child } from '../core/dom.js' */
/** @import { Alert, Call, Emergency } from '../core/types.js' */
import { getAll, may, path, send, site, withQuery } from '../core/api.js';
import { h } from '../core/dom.js';
import { label } from '../core/names.js';
import { href } from '../core/route.js';
import { hasCriticalAlarm, status, urgentSummary } from '../core/status.js';
import { age, button, few, groupLink, link, linkButton, notice, userLink, when, words } from './basics.js';
import { endCallButton } from './calls.js';
import { ask } from './dialogs.js';
import { icon } from './icons.js';
import { coordinates } from './map.js';

const MAX_IN_BANNER = 2;

/** @typedef {{key: string, kind: string, subject: Child, details: Child[], since: string, actions: Child}} Item */

/** @returns {Item[]} */
function items() {
  const inState = (/** @type {string} */ state) =>
    status.emergencies.filter((each) => each.state === state).map(emergencyItem);
  return [
    ...inState('emergency'),
    ...status.privateCalls.map(privateItem),
    ...status.alerts.map(alertItem),
    ...inState('imminent-peril'),
  ];
}

/** @type {(emergency: Emergency) => Item} */
function emergencyItem({ group, state, initiator, users, since, deadline }) {
  const what = words(state).toLowerCase();
  const cancel = () =>
    ask({
      title: `Cancel the ${what} in ${label(group)}?`,
      content: `${label(initiator)} declared it. The group's radios will be told that it is over, and its call goes on at normal priority. Alerts stay open.`,
      verb: `Cancel ${what}`,
      done: `The ${what} in ${label(group)} is cancelled.`,
      async act() {
        /** @type {Emergency[]} */
        const all = await getAll('emergencies').catch(() => []);
        const present = all.find((each) => each.group === group);
        if (
          present &&
          (present.state !== state ||
            Date.parse(present.since) > Date.parse(since) ||
            present.users.length > users.length)
        ) {
          throw new Error(
            `It is not cancelled: somebody has declared an ${words(present.state).toLowerCase()} in this group since you asked. Close this, and look again.`,
          );
        }
        return send('DELETE', path`emergencies/${group}`);
      },
    });
  const call = status.calls.get(group);
  return {
    key: `${state} ${group}`,
    kind: state,
    subject: groupLink(group),
    details: [
      ['Declared by ', few(users.length ? users : [initiator], userLink)],
      call &&
        (call.ended
          ? 'No call is running'
          : `${call.legs.filter((leg) => leg.joined && !leg.left).length} in the call`),
      deadline && ['Ends by itself at ', when(deadline)],
    ],
    since,
    actions: [
      call ? callLinks(call) : linkButton('Calls', withQuery('#/calls', { group }), 'small'),
      may('operator') && button(`Cancel ${what}`, cancel, { look: 'small.cancel' }),
    ],
  };
}

/** @type {(alert: Alert) => Item} */
function alertItem({ group, user, organisation, since, location }) {
  const cancel = () =>
    ask({
      title: `Cancel the alert of ${label(user)}?`,
      content: `The radios of ${label(group)} will be told that the alert is over.`,
      verb: 'Cancel alert',
      done: `The alert of ${label(user)} is cancelled.`,
      act: () => send('DELETE', path`alerts/${group}/${user}`),
    });
  const call = status.calls.get(group);
  const { latitude = null, longitude = null } = location ?? {};
  return {
    key: `alert ${group} ${user}`,
    kind: 'alert',
    subject: userLink(user),
    details: [
      ['In ', groupLink(group)],
      organisation,
      latitude === null || longitude === null
        ? 'No position'
        : link(coordinates(latitude, longitude), href('users', user)),
    ],
    since,
    actions: [
      call && (!call.ended || Date.parse(call.ended) > Date.parse(since)) && callLinks(call),
      may('operator') && button('Cancel alert', cancel, { look: 'small.cancel' }),
    ],
  };
}

/** @type {(call: Call) => Item} */
function privateItem(call) {
  return {
    key: call.id,
    kind: 'emergency',
    subject: few(call.legs, (leg) => userLink(leg.user)),
    details: [
      'Private call. The time is that of the call',
      link('Who declared it', withQuery('#/audit', { user: call.initiator })),
    ],
    since: call.started,
    actions: [callLinks(call), endCallButton(call, 'small')],
  };
}

/** @param {Call} call */
function callLinks(call) {
  return [
    linkButton(call.ended ? 'Last call' : 'Call', href('calls', call.id), 'small'),
    linkButton('Ladder', `${href('calls', call.id)}/ladder`, 'small'),
  ];
}

export function urgentCards() {
  return h(
    'section.urgent',
    { 'aria-label': 'Emergencies and alerts' },
    items().map(({ key, kind, subject, details, since, actions }) =>
      h(
        `article.card.${kind}`,
        { key },
        h('h2.kind', icon(kind === 'imminent-peril' ? 'warn' : 'bad'), words(kind)),
        h(
          'div.about',
          h('p.subject', subject),
          h(
            'p.details',
            details.map((detail) => detail && h('span', detail)),
          ),
        ),
        h('p.since', age(since), h('small', 'since ', when(since))),
        h('div.actions', actions),
      ),
    ),
    calm(),
  );
}

/** All is well only if the server has just said so, and is the one that would know. */
function calm() {
  if (status.failure) {
    return notice('warn', h('strong', 'It is not known whether there is an emergency now.'));
  }
  if (!status.readAt) {
    return notice('info', 'Asking for emergencies and alerts…');
  }
  if (site.role === 'participating') {
    return notice(
      'info',
      'This server has only the participating function. Emergencies and alerts show in the console of the controlling server.',
    );
  }
  if (hasCriticalAlarm() && !urgentSummary()) {
    return notice('bad', h('strong', 'A critical alarm is raised.'), ' No emergency or alert has reached this server.');
  }
  return !urgentSummary() && notice('good', h('strong', 'No emergencies or alerts'));
}

/** @param {boolean} brief for the overview, which has the rest right below */
export function urgentBanner(brief) {
  const all = items();
  const look = all.every((item) => item.kind === 'imminent-peril') ? 'imminent-peril' : '';
  const lines = brief ? [] : all.slice(0, MAX_IN_BANNER);
  return h(
    `section.banner.${look}`,
    { 'aria-label': 'Emergency banner' },
    lines.map(({ key, kind, subject, details, since, actions }) =>
      h(
        'div.banner-line',
        { key },
        h('strong.kind', icon('bad'), words(kind)),
        h('span.about', h('span.subject', subject), h('span', details[0]), age(since)),
        h('div.actions', actions),
      ),
    ),
    lines.length < all.length &&
      h('div.banner-line', h('strong.kind', icon('bad'), urgentSummary()), !brief && link('See all', '#/')),
  );
}
