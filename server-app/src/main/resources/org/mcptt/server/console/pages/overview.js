// The first page: what needs an operator now, and then how the server is doing.
/** @import { Page } from '../core/route.js' */
/** @import { Alarm, ClusterNode, Link, List, Refusal, Statistics } from '../core/types.js' */
import { tryGet } from '../core/api.js';
import { h } from '../core/dom.js';
import { status } from '../core/status.js';
import { number } from '../core/time.js';
import { age, badge, empty, link, loaded, muted, nothing, panel, words } from '../parts/basics.js';
import { refusalList } from '../parts/calls.js';
import { chart } from '../parts/chart.js';
import { table } from '../parts/lists.js';
import { urgentCards } from '../parts/urgent.js';

const SEVERITIES = ['critical', 'major', 'minor'];

/** @returns {Page} */
export function overviewPage() {
  return {
    title: 'Overview',
    concerns: ({ kind }) => /^(alarm|logged)-|^call-(started|ended)|refused$/.test(kind),
    pollMs: () => 5000,
    async load() {
      /** @type {[Statistics | Error, List<ClusterNode> | Error, List<Link> | Error, List<Refusal> | Error]} */
      const [statistics, nodes, links, refusals] = await Promise.all([
        tryGet('statistics'),
        tryGet('nodes'),
        tryGet('links'),
        tryGet('refusals', { limit: 3 }),
      ]);
      return () => [
        h('h1.unseen', 'Overview'),
        urgentCards(),
        panel(
          'Alarms',
          loaded(status.alarms, ({ items }) => alarmList(items)),
        ),
        h(
          'div.halves',
          panel(
            'Nodes',
            loaded(nodes, ({ items }) => nodeTable(items)),
          ),
          panel(
            'Core and peer links',
            loaded(links, ({ items }) => linkTable(items)),
          ),
        ),
        statistics instanceof Error ? panel('Statistics', loaded(statistics, figures)) : figures(statistics),
        panel(
          'Latest refusals',
          loaded(refusals, ({ items }) => refusalList(items, 'Nothing has been refused lately.')),
          link('All refusals', '#/refusals'),
        ),
      ];
    },
  };
}

/** @param {Alarm[]} alarms */
function alarmList(alarms) {
  if (!alarms.length) {
    return empty(status.failure ? 'Not known.' : 'No alarm is raised.');
  }
  const sorted = alarms.toSorted((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));
  return h(
    'ul.entries',
    sorted.map(({ id, severity, title, detail, remedy, node, since }) =>
      h(
        'li.entry',
        { key: `${id} ${node}` },
        h('div.entry-side', badge(severity === 'critical' ? 'bad' : 'warn', words(severity))),
        h(
          'div.entry-text',
          h('p.details', h('strong', title), h('span.id', id), node && muted(`on ${node}`)),
          h('p', detail),
          h('p.remedy', h('span', 'What to do'), remedy),
        ),
        muted(age(since)),
      ),
    ),
  );
}

/** @param {string} state */
function health(state) {
  if (state === 'up' || state === 'ready') {
    return badge('good', words(state));
  }
  return badge(state === 'down' ? 'bad' : state === 'unknown' ? 'plain' : 'warn', words(state));
}

/** @param {ClusterNode[]} nodes */
function nodeTable(nodes) {
  return table(
    nodes,
    { key: (node) => node.name, none: 'This server runs on its own, in no cluster.' },
    {
      Node: (node) => [node.name, node.self && muted(' this one')],
      State: (node) => health(node.state),
      Database: (node) => health(node.database),
      SIP: (node) => node.sip,
      '#Groups': (node) => number(node.groups),
    },
  );
}

/** @param {Link[]} links */
function linkTable(links) {
  return table(
    links,
    { key: (each) => `${each.kind} ${each.uri} ${each.node}`, none: 'No SIP core or peer is set.' },
    {
      Link: (each) => [each.uri, each.node && muted(` from ${each.node}`)],
      Kind: (each) => words(each.kind),
      State: (each) => health(each.state),
      '#For': (each) => (each.since ? age(each.since) : nothing()),
    },
  );
}

/** @param {Statistics} statistics */
function figures(statistics) {
  /** @type {(name: string, value: number, target: string) => HTMLElement} */
  const total = (name, value, target) => h('a.total', { href: target }, h('strong', number(value)), name);
  return [
    h(
      'div.totals',
      total('Running calls', statistics.calls, '#/calls?state=running'),
      total('Clients logged on', statistics.clients, '#/users?logged-on=true'),
      total('Users', statistics.users, '#/users'),
      total('Groups', statistics.groups, '#/groups'),
    ),
    h(
      'div.thirds',
      chart(
        'Calls',
        statistics,
        [
          ['Running', 'calls'],
          [`Started in ${statistics['interval-seconds']} s`, 'calls-started'],
        ],
        '',
      ),
      chart(
        'Call set-up time',
        statistics,
        [
          ['Median', 'set-up-p50-ms'],
          ['99th', 'set-up-p99-ms'],
        ],
        ' ms',
      ),
      chart(
        'Floor grant time',
        statistics,
        [
          ['Median', 'grant-p50-ms'],
          ['99th', 'grant-p99-ms'],
        ],
        ' ms',
      ),
    ),
  ];
}
