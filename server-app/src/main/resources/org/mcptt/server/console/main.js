// Starts the console, and connects the session, the events, the frame and the page.
/** @import { ServerEvent } from './core/types.js' */
import { asError, get, readSession, send, session, sessionEvents, site } from './core/api.js';
import { h } from './core/dom.js';
import { connectEvents, paced } from './core/live.js';
import { doubtNames, fetchNames } from './core/names.js';
import { pageAt } from './core/pages.js';
import { currentRoute, requests } from './core/route.js';
import { Screen } from './core/screen.js';
import { changesStatus, readAlarms, readCalls, readUrgent, status, takeAsTold } from './core/status.js';
import { SILENCE_LIMIT_MS } from './core/stream.js';
import { signInPage } from './pages/sign-in.js';
import { notice, tickAges } from './parts/basics.js';
import { closeDialogs, toast, toasts } from './parts/dialogs.js';
import { drawFrame, frame, main } from './parts/frame.js';
import { listenForShortcuts } from './parts/shortcuts.js';
import { applyTheme } from './parts/theme.js';

const POLL_MS = 10_000;
const POLL_WITHOUT_STREAM_MS = 3000;

const gate = h('div');
const events = connectEvents(hear);
// Each has its own pace, so that the next emergency never waits for a slow database.
const refreshStatus = paced(loadStatus, 500, 1000);
const refreshAlarms = paced(() => readAlarms().then(draw), 500);
const refreshCalls = paced(() => readCalls().then(draw), 500);

/** @type {Screen | null} */
let screen = null;
let shownPath = '';
let shownTo = '';
let active = false;
let statusTriedAt = 0;
let heardAt = 0;

async function loadStatus() {
  if (active) {
    statusTriedAt = Date.now();
    const wasLost = status.failure;
    refreshAlarms();
    await readUrgent(draw);
    draw();
    if (!status.failure) {
      refreshCalls();
    }
    if (wasLost && !status.failure) {
      screen?.refresh();
    }
    if (!site.domain) {
      await readSite();
    }
  }
}

async function readSite() {
  Object.assign(site, await get('console').catch(() => ({})));
}

function draw() {
  if (active) {
    drawFrame(screen?.title ?? '', signOut);
    screen?.redraw();
    fetchNames().then((came) => came && draw());
  }
}

/** @param {ServerEvent} event */
function hear(event) {
  if (!active) {
    return;
  }
  heardAt = Date.now();
  const streaming = event.kind !== 'broken';
  const gap = streaming !== status.streaming || ['hello', 'missed'].includes(event.kind);
  status.streaming = streaming;
  if (gap || event.kind === 'directory-changed') {
    doubtNames();
    screen?.refresh();
    refreshStatus();
  } else if (streaming && event.kind !== 'heartbeat') {
    screen?.hear(event);
    takeAsTold(event);
    if (changesStatus(event)) {
      refreshStatus();
    }
  }
  // A hidden tab's timers are slowed, but the stream's messages are not.
  poll();
}

function poll() {
  // The worker that holds the stream may itself have gone.
  status.streaming &&= Date.now() - heardAt < SILENCE_LIMIT_MS;

  const usualMs = status.streaming && !status.failure ? POLL_MS : POLL_WITHOUT_STREAM_MS;
  if (Date.now() - statusTriedAt >= usualMs) {
    refreshStatus();
  }
  screen?.poll(usualMs);
}

/** With only its parameters changed a page stays in place, so that a filter keeps the focus. */
async function navigate() {
  if (!active) {
    return;
  }
  const route = currentRoute();
  const moved = screen !== null && route.path !== shownPath;
  if (moved || !screen) {
    closeDialogs();
    main.replaceChildren(h('p.loading', 'Loading…'));
    window.scrollTo(0, 0);
  }
  if (moved) {
    main.focus({ preventScroll: true });
  }
  shownPath = route.path;
  screen?.close();
  screen = new Screen(main, pageAt(route));
  draw();
  await screen.load();
}

async function enter() {
  await readSite();
  if (currentRoute().path === 'sign-in') {
    history.replaceState(null, '', '#/');
  }
  active = true;
  gate.replaceChildren();
  document.body.replaceChildren(frame, toasts);
  events('open');
  refreshStatus();
  // Someone whose session ran out finds their half-filled form again.
  if (shownTo !== session.name || shownPath !== currentRoute().path) {
    screen?.close();
    screen = null;
    shownTo = session.name ?? '';
    await navigate();
  }
}

/** @param {string} [why] */
function leave(why) {
  active = false;
  status.streaming = false;
  events('close');
  closeDialogs();
  document.title = `${why ? 'NOT WATCHING · ' : ''}Sign in · MCPTT`;
  document.body.replaceChildren(gate);
  signInPage(gate, why, enter);
}

async function signOut() {
  try {
    await send('DELETE', 'session');
    location.replace('/');
  } catch (failure) {
    toast(`You are still signed in. ${asError(failure).message}`);
  }
}

/** A server that is starting cannot yet say whether the session holds. */
async function start() {
  try {
    await readSession();
    await (session.role ? enter() : leave());
  } catch (failure) {
    document.title = 'NO CONTACT · MCPTT';
    document.body.replaceChildren(h('main.gate', notice('bad', `${asError(failure).message} Trying again.`)));
    setTimeout(start, POLL_WITHOUT_STREAM_MS);
  }
}

applyTheme();
listenForShortcuts(() => active);
window.addEventListener('hashchange', navigate);
requests.addEventListener('moved', navigate);
requests.addEventListener('redraw', draw);
requests.addEventListener('reload', () => {
  screen?.load();
  refreshStatus();
});
document.addEventListener('visibilitychange', () => active && screen?.refresh());
sessionEvents.addEventListener('ended', () => {
  if (active) {
    leave('Your session has ended. This screen shows no emergencies until you sign in again.');
  }
});
setInterval(() => {
  if (active) {
    tickAges();
    drawFrame(screen?.title ?? '', signOut);
    poll();
  }
}, 1000);

start();
