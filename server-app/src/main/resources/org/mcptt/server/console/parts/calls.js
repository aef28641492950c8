// Calls and refusals, as several pages show them.
/** @import { Call, Refusal } from '../core/types.js' */
import { may, path, send, tryGet } from '../core/api.js';
import { h } from '../core/dom.js';
import { label } from '../core/names.js';
import { href } from '../core/route.js';
import { duration } from '../core/time.js';
import { age, badge, button, empty, few, groupLink, link, linkButton, muted, userLink, when, words } from './basics.js';
import { ask } from './dialogs.js';
import { table } from './lists.js';

/** @type {Record<string, string>} */
const END_REASONS = {
  cancelled: 'Caller gave up',
  inactivity: 'Nobody talked',
  operator: 'By an operator',
  'participants-left': 'All left',
  'no-resources': 'No media resources',
  'other-call': 'For another call',
};
const FAILURES = ['not-answered', 'required-member-absent', 'no-resources', 'too-few-affiliated'];

/** @param {Call} call */
function callees(call) {
  return [...new Set(call.legs.map((leg) => leg.user))].filter((user) => user !== call.initiator);
}

/** @param {Call} call */
export function callTitle(call) {
  return call.group ? label(call.group) : [call.initiator, ...callees(call).slice(0, 2)].map(label).join(', ');
}

/** @param {Call} call */
export function callKind(call) {
  return words(call.type) + (call.broadcast ? ', broadcast' : '');
}

/** @param {Call} call */
export function callState({ ended, priority, 'end-reason': reason }) {
  if (ended) {
    const text = END_REASONS[reason ?? ''] ?? words(reason ?? 'ended');
    return FAILURES.includes(reason ?? '') ? badge('warn', text) : badge('plain', `Ended: ${text.toLowerCase()}`);
  }
  if (!priority || priority === 'normal') {
    return badge('info', 'Running');
  }
  return badge(priority === 'emergency' ? 'bad' : 'warn', words(priority));
}

/** @param {Call} call */
export function callLength({ started, ended }) {
  return ended ? duration(Date.parse(ended) - Date.parse(started)) : age(started);
}

/**
 * How many are in it, or for an ended call ever were, of how many legs.
 * @param {Call} call
 */
export function attendance(call) {
  return `${call.legs.filter((leg) => leg.joined && (call.ended || !leg.left)).length} of ${call.legs.length}`;
}

/** @type {(calls: Call[], none: string) => HTMLElement} */
export function callTable(calls, none) {
  return table(
    calls,
    { key: (call) => call.id, none, tone: (call) => call.priority === 'emergency' && 'bad' },
    {
      Started: (call) => link(when(call.started), href('calls', call.id)),
      State: callState,
      To: (call) => (call.group ? groupLink(call.group) : few(callees(call), userLink, 2)),
      From: (call) => userLink(call.initiator),
      '~Type': callKind,
      Talking: (call) => few(call.talkers, userLink, 2),
      '#Joined': attendance,
      '#Length': callLength,
      Actions: (call) => [link('Open', href('calls', call.id)), link('Ladder', `${href('calls', call.id)}/ladder`)],
    },
  );
}

/** @type {(call: Call, look: string) => HTMLElement | false} */
export function endCallButton(call, look) {
  const end = () =>
    ask({
      title: `End the call of ${callTitle(call)}?`,
      content: `Everyone in it is cut off at once.${call.priority === 'emergency' ? ' This is an emergency call.' : ''}`,
      verb: 'End call',
      done: 'The call is ended.',
      async act() {
        /** @type {Call | Error} */
        const present = await tryGet(path`calls/${call.id}`);
        if (
          !(present instanceof Error) &&
          present.priority !== call.priority &&
          present.priority &&
          present.priority !== 'normal'
        ) {
          throw new Error(
            `It is not ended: it has become an ${words(present.priority).toLowerCase()} call since you asked. Close this, and look again.`,
          );
        }
        return send('DELETE', path`calls/${call.id}`);
      },
    });
  return !call.ended && may('operator') && button('End call', end, { look });
}

/** @type {(refusals: Refusal[], none: string) => HTMLElement} */
export function refusalList(refusals, none) {
  return refusals.length ? h('ul.entries', refusals.map(refusalEntry)) : empty(none);
}

/** @param {Refusal} refusal */
function refusalEntry({ id, time, user, group, call, source, request, status, warning, cause, remedy, trace }) {
  const ladder = trace && `${href(trace === call ? 'calls' : 'refusals', trace)}/ladder`;
  return h(
    'li.entry',
    { key: id },
    h('div.entry-side', when(time), status !== null && badge('plain', `SIP ${status}`)),
    h(
      'div.entry-text',
      h(
        'p.details',
        h('strong', request),
        user && userLink(user),
        group && h('span', 'in ', groupLink(group)),
        source && muted(`from ${source}`),
      ),
      h('p', cause, warning !== null && muted(` Warning ${warning}`)),
      h('p.remedy', h('span', 'What to change'), remedy),
    ),
    h(
      'div.actions',
      call && linkButton('Call', href('calls', call), 'small'),
      ladder && linkButton('Ladder', ladder, 'small'),
    ),
  );
}
