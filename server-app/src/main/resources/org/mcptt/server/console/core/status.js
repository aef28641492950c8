// What every page shows: emergencies, alerts, alarms, and whether those can be believed.
/** @import { Alarm, Alert, Call, Emergency, List, ServerEvent } from './types.js' */
import { asError, getAll, tryGet } from './api.js';
import { counted, now } from './time.js';

const MAX_LISTED = 1000;
const MAX_LINKED_GROUPS = 8;

export const status = {
  /** @type {Emergency[]} */
  emergencies: [],
  /** @type {Alert[]} */
  alerts: [],
  /** @type {Call[]} Private calls in emergency, which no group's state shows. */
  privateCalls: [],
  /** @type {Map<string, Call>} The running or else the last call of a group in emergency or with an alert. */
  calls: new Map(),
  /** @type {List<Alarm> | Error} */
  alarms: new Error('The server has yet to answer.'),
  /** When the emergencies and alerts were last read; 0 for never. */
  readAt: 0,
  /** @type {Error | null} Why they could not be read since. */
  failure: null,
  streaming: false,
};

/**
 * Each list is shown as it comes, even if another is slow or cannot be read.
 * @param {() => void} show
 */
export async function readUrgent(show) {
  /** @type {<T>(list: Promise<T[]>, keep: (items: T[]) => unknown) => Promise<Error | null>} */
  const read = (list, keep) => list.then(keep).then(() => (show(), null), asError);
  const failures = await Promise.all([
    read(
      /** @type {Promise<Emergency[]>} */ (getAll('emergencies')),
      (all) => (status.emergencies = all.sort(latestFirst)),
    ),
    read(/** @type {Promise<Alert[]>} */ (getAll('alerts')), (all) => (status.alerts = all.sort(latestFirst))),
    read(
      /** @type {Promise<Call[]>} */ (getAll('calls', { state: 'running', priority: 'emergency' })),
      (all) => (status.privateCalls = all.filter((call) => !call.group)),
    ),
  ]);
  status.failure = failures.find(Boolean) ?? null;
  if (!status.failure) {
    status.readAt = now();
  }
}

/**
 * A cluster that has lost a node cannot list its emergencies for a while, but its other nodes still tell of new ones.
 * @param {ServerEvent} event
 */
export function takeAsTold({ kind, time, group, user }) {
  if (!group || !user) {
    return;
  }
  const since = time ?? new Date(now()).toISOString();
  const [, state, step] = /^(emergency|imminent-peril|alert)-(started|ended|raised|cancelled)$/.exec(kind) ?? [];
  if (state === 'alert') {
    const others = status.alerts.filter((alert) => alert.group !== group || alert.user !== user);
    status.alerts = step === 'raised' ? [{ group, user, organisation: '', since, location: null }, ...others] : others;
  } else if (state === 'emergency' || state === 'imminent-peril') {
    const others = status.emergencies.filter((each) => each.group !== group);
    status.emergencies =
      step === 'started'
        ? [{ group, state, initiator: user, users: [user], since, deadline: null }, ...others]
        : others;
  }
}

export async function readAlarms() {
  status.alarms = await tryGet('alarms', { limit: MAX_LISTED });
}

/** @type {(a: {since: string}, b: {since: string}) => number} */
function latestFirst(a, b) {
  return Date.parse(b.since) - Date.parse(a.since);
}

function groupsInNeed() {
  return new Set([...status.emergencies, ...status.alerts].map((each) => each.group));
}

export async function readCalls() {
  /** @type {Map<string, Call>} */
  const calls = new Map();
  for (const group of [...groupsInNeed()].slice(0, MAX_LINKED_GROUPS)) {
    // Running calls are listed without the database, so they are asked for by themselves.
    for (const state of ['running', 'ended']) {
      /** @type {List<Call> | Error} */
      const list = await tryGet('calls', { state, group, limit: 1 });
      if (!(list instanceof Error) && list.items.length) {
        calls.set(group, list.items[0]);
        break;
      }
    }
  }
  status.calls = calls;
}

/** @param {ServerEvent} event */
export function changesStatus({ kind, group, details }) {
  return (
    /emergency|peril|alert|alarm/.test(kind) ||
    (/^call-(started|ended)/.test(kind) &&
      (group ? groupsInNeed().has(group) : details?.priority === 'emergency' || status.privateCalls.length > 0))
  );
}

export function hasCriticalAlarm() {
  return !(status.alarms instanceof Error) && status.alarms.items.some((alarm) => alarm.severity === 'critical');
}

/** Such as "1 emergency, 2 alerts"; empty if there is none. */
export function urgentSummary() {
  const perils = status.emergencies.filter((each) => each.state !== 'emergency').length;
  return Object.entries({
    emergency: status.emergencies.length - perils + status.privateCalls.length,
    'imminent peril': perils,
    alert: status.alerts.length,
  })
    .filter(([, count]) => count)
    .map(([noun, count]) => counted(count, noun))
    .join(', ');
}
