// What surrounds every page: the menu, the top bar, the banners and the tab's title.
import { session, site } from '../core/api.js';
import { h, patch } from '../core/dom.js';
import { currentRoute, redraw } from '../core/route.js';
import { hasCriticalAlarm, status, urgentSummary } from '../core/status.js';
import { clock, counted, now, ZONE } from '../core/time.js';
import { badge, button, link, words } from './basics.js';
import { icon } from './icons.js';
import { openSearch } from './search.js';
import { sections } from './sections.js';
import { openShortcuts } from './shortcuts.js';
import { nextTheme, theme } from './theme.js';
import { urgentBanner } from './urgent.js';

const SESSION_NOTICE_MS = 15 * 60_000;

export const main = h('main', { id: 'main', tabindex: -1 });

const side = h('aside.side', { 'aria-label': 'Menu' });
const bar = h('header.bar');
const lost = h('div', { role: 'alert' });
const urgent = h('div');
const spoken = h('div.unseen', { role: 'alert' });
const skip = h('a.skip', { href: '#main', onclick: skipToMain }, 'Skip to the page');

export const frame = h('div.frame', skip, side, h('div.column', bar, h('div.banners', lost, urgent, spoken), main));

/** @param {Event} event */
function skipToMain(event) {
  // The fragment holds the route, so the link must not be followed.
  event.preventDefault();
  main.focus();
}

/**
 * @param {string} title of the page
 * @param {() => void} signOut
 */
export function drawFrame(title, signOut) {
  const summary = urgentSummary();
  const whole = [
    status.failure && 'NO CONTACT',
    summary && `⚠ ${summary.toUpperCase()}`,
    hasCriticalAlarm() && 'CRITICAL ALARM',
    title,
    'MCPTT',
  ]
    .filter(Boolean)
    .join(' · ');
  if (document.title !== whole) {
    document.title = whole;
  }
  frame.classList.toggle('stale', status.failure !== null);
  patch(side, menu());
  patch(bar, topBar(signOut));
  patch(lost, lostBanner());
  patch(urgent, summary && urgentBanner(main.querySelector('.urgent') !== null));
  patch(spoken, summary);
}

function menu() {
  const current = currentRoute().path.split('/')[0];
  return [
    h(
      'a.brand',
      { href: '#/' },
      h('img', { src: '/console/icon.svg', alt: '', width: 26, height: 26 }),
      h('span', h('strong', 'MCPTT'), h('small', site.domain)),
    ),
    h(
      'nav',
      { 'aria-label': 'Sections' },
      sections().map((section) =>
        h(
          'a',
          { href: `#/${section.path}`, 'aria-current': section.path === current && 'page' },
          icon(section.icon),
          section.title,
        ),
      ),
    ),
    h(
      'div.side-foot',
      site.node && h('p', `Node ${site.node}`),
      button(['Shortcuts', h('kbd', '?')], openShortcuts, { look: 'quiet' }),
    ),
  ];
}

/** @param {() => void} signOut */
function topBar(signOut) {
  const alarms = status.alarms instanceof Error ? [] : status.alarms.items;

  const switchTheme = () => {
    nextTheme();
    redraw();
  };
  return [
    button([icon('search'), h('span', 'Find a user or group'), h('kbd', '/')], openSearch, {
      look: 'find',
      key: 'find',
    }),
    alarms.length > 0 &&
      h('a.alarm-count', { href: '#/' }, badge(hasCriticalAlarm() ? 'bad' : 'warn', counted(alarms.length, 'alarm'))),
    session.expires &&
      Date.parse(session.expires) - now() < SESSION_NOTICE_MS &&
      badge('warn', `Session ends at ${clock(session.expires).slice(0, 5)}`),
    h('span.contact', { id: 'contact' }, contact()),
    h('span.clock', `${clock(now())} ${ZONE}`),
    button([icon('theme'), words(theme.get())], switchTheme, {
      look: 'quiet',
      key: 'theme',
      'aria-label': `Theme: ${theme.get()}`,
    }),
    h('span.who', link(h('bdi', session.name), '#/password'), h('small', session.role)),
    button('Sign out', signOut, { look: 'quiet', key: 'out' }),
  ];
}

function contact() {
  if (status.failure) {
    return badge('bad', 'No contact');
  }
  if (!status.readAt) {
    return badge('plain', 'Connecting');
  }
  return status.streaming ? badge('good', 'Live') : badge('warn', 'Polling');
}

function lostBanner() {
  const shown = status.readAt
    ? `What you see is from ${clock(status.readAt)}, and new emergencies may not appear.`
    : 'Emergencies cannot be shown.';
  return (
    status.failure &&
    h(
      'div.lost',
      icon('warn'),
      h('strong', 'No contact with the server'),
      h('span', `${status.failure.message} ${shown} Trying again.`),
    )
  );
}
