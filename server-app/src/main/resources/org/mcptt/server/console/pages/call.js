// One call: who is in it, who talks, who waits, and how well each leg carries voice.
/** @import { Page, Route } from '../core/route.js' */
/** @import { CallDetail, Leg } from '../core/types.js' */
import { get, path } from '../core/api.js';
import { h } from '../core/dom.js';
import { href } from '../core/route.js';
import { number } from '../core/time.js';
import {
  age,
  badge,
  empty,
  facts,
  groupLink,
  heading,
  muted,
  nothing,
  panel,
  tabs,
  userLink,
  when,
} from '../parts/basics.js';
import { attendance, callKind, callLength, callState, callTitle, endCallButton } from '../parts/calls.js';
import { icon } from '../parts/icons.js';
import { table } from '../parts/lists.js';
import { timeline } from '../parts/timeline.js';

// From these on, a figure is marked as poor.
const POOR_LOSS_PERCENT = 2;
const POOR_JITTER_MS = 30;

const MAX_LEGS = 300;

/** @type {(id: string, current: string) => HTMLElement} */
export function callTabs(id, current) {
  return tabs(current, { Call: href('calls', id), Ladder: `${href('calls', id)}/ladder` });
}

/** @type {(route: Route) => Page} */
export function callPage({ id }) {
  let running = false;
  return {
    title: 'Call',
    concerns: (event) => event.call === id || /emergency|peril/.test(event.kind),
    pollMs: () => running && 2000,
    async load() {
      /** @type {CallDetail} */
      const call = await get(path`calls/${id}`);
      running = !call.ended;
      return () => [
        heading(callTitle(call), {
          back: ['Calls', '#/calls'],
          beside: callState(call),
          actions: endCallButton(call, 'caution'),
        }),
        callTabs(id, 'Call'),
        h(
          'div.panel',
          facts({
            Type: callKind(call),
            Group: call.group && groupLink(call.group),
            'Started by': userLink(call.initiator),
            Started: when(call.started),
            Length: callLength(call),
            Joined: attendance(call),
            'Call ID': h('span.id', call.id),
          }),
        ),
        !call.ended && h('div.halves.floor-state', panel('Talking now', talkers(call)), panel('Queue', queue(call))),
        panel('Talk bursts', timeline(call)),
        panel('Participants', legs(call), muted('Up: radio to server, as measured. Down: as the radio reports it.')),
      ];
    },
  };
}

/** @param {CallDetail} call */
function talkers(call) {
  const lines = call.talkers.map((user) => {
    const burst = call.bursts.findLast((each) => each.user === user && !each.ended);
    return h('p.talker', { key: user }, icon('calls'), userLink(user), burst && muted(age(burst.started)));
  });
  return lines.length ? lines : empty('Nobody has the floor.');
}

/** @param {CallDetail} call */
function queue(call) {
  return table(
    call.queue,
    { key: (request) => request.user, none: 'Nobody is waiting.' },
    {
      Place: (request) => call.queue.indexOf(request) + 1,
      User: (request) => userLink(request.user),
      '#Priority': (request) => request.priority,
      '#Waiting': (request) => age(request.since),
    },
  );
}

/** @type {(call: CallDetail, leg: Leg) => HTMLElement} */
function legState(call, leg) {
  if (!leg.joined) {
    if (leg.status && leg.status >= 300) {
      return badge('warn', `${leg.status} ${leg.reason}`);
    }
    return badge('plain', call.ended ? 'Never joined' : 'Being called');
  }
  if (leg.left || call.ended) {
    return badge('plain', 'Left');
  }
  return call.talkers.includes(leg.user) ? badge('info', 'Talking') : badge('good', 'In the call');
}

/** @type {(value: number | null | undefined, unit: string, poor: number) => HTMLElement | string} */
function quality(value, unit, poor) {
  if (typeof value !== 'number') {
    return nothing();
  }
  const text = `${number(value, 1)} ${unit}`;
  return value >= poor ? badge('warn', text) : text;
}

/** @param {CallDetail} call */
function legs(call) {
  if (call.legs.length <= MAX_LEGS) {
    return legTable(call, call.legs);
  }
  /** @param {Leg} leg */
  const rank = ({ media, left }) => (media?.received ? 0 : 2) + (left ? 1 : 0);
  return [
    legTable(call, call.legs.toSorted((a, b) => rank(a) - rank(b)).slice(0, MAX_LEGS)),
    empty(
      `These are ${MAX_LEGS} of ${number(call.legs.length)} legs, with those who have talked first. The API has them all.`,
    ),
  ];
}

/** @type {(call: CallDetail, shown: Leg[]) => HTMLElement} */
function legTable(call, shown) {
  return table(
    shown,
    { key: (leg) => `${leg.user} ${leg.client} ${leg.joined}`, none: 'The call has no legs.' },
    {
      User: (leg) => userLink(leg.user),
      State: (leg) => legState(call, leg),
      Way: (leg) => (leg.invited ? 'Invited' : 'Called in'),
      Joined: (leg) => when(leg.joined),
      Left: (leg) => when(leg.left),
      '#Packets up / down': ({ media }) => (media ? `${number(media.received)} / ${number(media.sent)}` : nothing()),
      '#Loss up': ({ media }) => quality(media?.received ? media['loss-percent'] : null, '%', POOR_LOSS_PERCENT),
      '#Jitter up': ({ media }) => quality(media?.received ? media['jitter-ms'] : null, 'ms', POOR_JITTER_MS),
      '#Loss down': ({ media }) => quality(media?.['reported-loss-percent'], '%', POOR_LOSS_PERCENT),
      '#Jitter down': ({ media }) => quality(media?.['reported-jitter-ms'], 'ms', POOR_JITTER_MS),
    },
  );
}
