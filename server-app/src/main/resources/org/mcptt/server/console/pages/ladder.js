// The SIP and floor messages of a call or a refused request, in order, with the text of the one that is selected.
/** @import { Page, Route } from '../core/route.js' */
/** @import { Call, Message, Party, Trace } from '../core/types.js' */
import { API, path, tryGet } from '../core/api.js';
import { control, h, svg } from '../core/dom.js';
import { label } from '../core/names.js';
import { here, redraw } from '../core/route.js';
import { counted, preciseClock } from '../core/time.js';
import { download, empty, heading, muted, notice, userLink } from '../parts/basics.js';
import { callState, callTitle } from '../parts/calls.js';
import { choiceFilter, filters } from '../parts/lists.js';
import { callTabs } from './call.js';

const COLUMN = 120;
const ROW = 30;
const PART = 250;
const MAX_LABEL = 56;

/** @typedef {Message & {key: string}} Rung */
/** @typedef {{key: string | null, first?: number}} Selection */

/** @type {(route: Route) => Page} */
export function ladderPage({ id, path: place, query }) {
  const ofCall = place.startsWith('calls/');
  /** @type {Selection} */
  const selection = { key: null };
  let running = false;
  return {
    title: 'Ladder',
    concerns: (event) => event.call === id,
    pollMs: () => running && 3000,
    async load() {
      /** @type {[Trace | Error, Call | Error | false]} */
      const [trace, found] = await Promise.all([tryGet(path`traces/${id}`), ofCall && tryGet(path`calls/${id}`)]);
      const call = found instanceof Error ? false : found;
      running = call && !call.ended;
      return () => [
        heading(call ? callTitle(call) : ofCall ? 'Call' : 'Refused request', {
          back: ofCall ? ['Calls', '#/calls'] : ['Refusals', '#/refusals'],
          beside: call && callState(call),
          actions: !(trace instanceof Error) && download('Download pcap', API + path`traces/${id}/pcap`),
        }),
        ofCall && callTabs(id, 'Ladder'),
        trace instanceof Error ? notice('warn', trace.message) : view(trace, query, selection),
      ];
    },
  };
}

/** @param {Party} party */
function partyName(party) {
  return party.user ? label(party.user) : party.label;
}

/**
 * A key for each message that stays the same when older ones are dropped.
 * @type {(messages: Message[]) => Rung[]}
 */
function keyed(messages) {
  /** @type {Map<string, number>} */
  const seen = new Map();
  return messages.map((message) => {
    const what = [message.time, message.from, message.to, message.label].join(' ');
    seen.set(what, (seen.get(what) ?? 0) + 1);
    return { ...message, key: `${what} ${seen.get(what)}` };
  });
}

/** @type {(trace: Trace, query: Record<string, string>, selection: Selection) => import('../core/dom.js').Child} */
function view(trace, { show, party, after }, selection) {
  const matching = keyed(trace.messages)
    .filter((rung) => !show || (show === 'failures' ? rung.failure : rung.protocol === show))
    .filter((rung) => !party || rung.from === party || rung.to === party);
  // Drawing thousands of messages would make each step through them slow.
  const failure = Math.max(
    0,
    matching.findIndex((rung) => rung.failure),
  );
  const first = (selection.first ??= Math.max(0, Number(after ?? failure - (failure % PART)) || 0));
  const rungs = matching.slice(first, first + PART);
  const present = new Set(rungs.flatMap((rung) => [rung.from, rung.to]));
  const { servers = [], others = [] } = Object.groupBy(
    trace.parties.filter((each) => present.has(each.id)),
    (each) => (each.server ? 'servers' : 'others'),
  );
  // The caller, the server, and then those whom it calls.
  const parties = [...others.slice(0, 1), ...servers, ...others.slice(1)];
  const selected = rungs.find((rung) => rung.key === selection.key) ?? rungs.find((rung) => rung.failure) ?? rungs[0];
  if (selected && selected.key !== selection.key) {
    requestAnimationFrame(revealSelected);
  }
  selection.key = selected?.key ?? null;
  const choices = trace.parties.filter((each) => !each.server).map((each) => [each.id, partyName(each)]);
  return [
    trace.truncated && notice('info', 'Not every message is kept: this trace has reached its limit.'),
    h(
      'div.ladder-page',
      h(
        'div.panel',
        filters(
          choiceFilter('Messages', 'show', { '': 'SIP and floor', sip: 'SIP', floor: 'Floor', failures: 'Failures' }),
          choiceFilter('Party', 'party', Object.fromEntries([['', 'All'], ...choices])),
          h('p.filter-note', `${counted(matching.length, 'message')}. SIP is solid, floor control dashed.`),
        ),
        selected ? diagram(parties, rungs, selection) : empty('No message matches.'),
        matching.length > PART && parts(first, matching.length),
      ),
      selected && reader(selected, parties),
    ),
  ];
}

function revealSelected() {
  const ladder = document.querySelector('.ladder');
  const rung = ladder?.querySelector('[aria-selected=true]');
  if (ladder && rung instanceof HTMLElement) {
    ladder.scrollTop = rung.offsetTop - ladder.clientHeight / 2;
  }
}

/** @type {(first: number, count: number) => HTMLElement} */
function parts(first, count) {
  const starts = Array.from({ length: Math.ceil(count / PART) }, (_, i) => i * PART);
  return h(
    'nav.pager',
    { 'aria-label': 'Parts of the ladder' },
    starts.map((start) =>
      h(
        'a.button.small',
        { href: here({ after: String(start) }), 'aria-current': start === first && 'page' },
        `${start + 1}–${Math.min(count, start + PART)}`,
      ),
    ),
  );
}

/** @type {(parties: Party[], id: string) => string} */
function nameAmong(parties, id) {
  const party = parties.find((each) => each.id === id);
  return party ? partyName(party) : id;
}

/** @type {(parties: Party[], rungs: Rung[], selection: Selection) => HTMLElement} */
function diagram(parties, rungs, selection) {
  const width = parties.length * COLUMN;
  const places = new Map(parties.map((party, i) => [party.id, (100 * (i + 0.5)) / parties.length]));

  /** @param {Rung} rung */
  function select(rung) {
    selection.key = rung.key;
    redraw();
  }

  /** @param {KeyboardEvent} event */
  function onkeydown(event) {
    const at = rungs.findIndex((rung) => rung.key === selection.key);
    const to = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: rungs.length - 1 }[event.key];
    if (to !== undefined && rungs[to]) {
      event.preventDefault();
      const list = control(event).closest('.rungs');
      select(rungs[to]);
      /** @type {HTMLElement | null | undefined} */ (list?.querySelector('[aria-selected=true]'))?.focus();
    }
  }

  return h(
    'div.ladder',
    h(
      'div.sheet',
      h(
        'div.parties',
        parties.map((party) =>
          h(
            `div.party.${party.server ? 'server' : ''}`,
            { key: party.id },
            party.user ? userLink(party.user) : h('strong', party.label),
            h('small', party.address),
          ),
        ),
      ),
      h(
        'div.rungs',
        { role: 'listbox', 'aria-label': 'Messages', onkeydown },
        h(
          'div.lifelines',
          { 'aria-hidden': 'true' },
          parties.map(() => h('span')),
        ),
        rungs.map((rung) =>
          h(
            `div.rung.${rung.protocol}.${rung.failure ? 'failure' : ''}`,
            {
              key: rung.key,
              role: 'option',
              tabindex: rung.key === selection.key ? 0 : -1,
              'aria-selected': String(rung.key === selection.key),
              onclick: () => select(rung),
            },
            h('time', preciseClock(rung.time)),
            h(
              'span.unseen',
              `${rung.failure ? 'Failure: ' : ''}${rung.label}, from ${nameAmong(parties, rung.from)} to ${nameAmong(parties, rung.to)}`,
            ),
            arrow(rung, places.get(rung.from) ?? 0, places.get(rung.to) ?? 0, width),
          ),
        ),
      ),
    ),
  );
}

/** @type {(message: Message, from: number, to: number, width: number) => SVGElement} */
function arrow({ label: text, failure }, from, to, width) {
  const y = ROW - 8;
  const short = text.length > MAX_LABEL ? `${text.slice(0, MAX_LABEL - 1)}…` : text;
  // The label starts at the left end, where it is in view however many columns the arrow crosses.
  return svg(
    'svg',
    { width, height: ROW, 'aria-hidden': 'true' },
    svg('line', { x1: `${from}%`, x2: `${to}%`, y1: y, y2: y }),
    svg('svg.centred', { x: `${to}%`, y }, svg('path', { d: to > from ? 'M0 0l-8-4v8z' : 'M0 0l8-4v8z' })),
    svg('text', { x: `${Math.min(from, to)}%`, dx: 12, y: y - 6 }, failure && '✕ ', short),
  );
}

/** @type {(rung: Rung, parties: Party[]) => HTMLElement} */
function reader(rung, parties) {
  return h(
    'section.panel.reader',
    { 'aria-label': 'Selected message' },
    h('header', h('h2', rung.label), muted(`${nameAmong(parties, rung.from)} → ${nameAmong(parties, rung.to)}`)),
    h(
      'pre',
      { key: rung.key, tabindex: 0 },
      rung.text.split(/(?<=\n)/).map((line) => h('span', line)),
    ),
  );
}
