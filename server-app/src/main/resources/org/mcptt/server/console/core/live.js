// Brings the server's events to this tab, and paces the fetches that they cause.
/** @import { ServerEvent } from './types.js' */
import { eventStream } from './stream.js';

const GATHER_MS = 60;

/**
 * @param {(event: ServerEvent) => void} deliver
 * @returns {(command: 'open' | 'close') => void}
 */
export function connectEvents(deliver) {
  if (typeof SharedWorker === 'undefined') {
    return eventStream(deliver);
  }
  new BroadcastChannel('events').onmessage = (message) => deliver(message.data);
  const worker = new SharedWorker(workerUrl(), { type: 'module' });
  return (command) => worker.port.postMessage(command);
}

/** The page's Content-Security-Policy takes the URL of a script only from this policy. */
function workerUrl() {
  const url = '/console/core/worker.js';
  const policy = Reflect.get(window, 'trustedTypes')?.createPolicy('event-worker', { createScriptURL: () => url });
  return policy?.createScriptURL(url) ?? url;
}

/**
 * Gives a function that has the task run soon. Runs never overlap, and after each comes a rest that is no shorter than
 * the run, so a slow server is asked less often. A request that comes during a run causes another.
 * @param {() => Promise<void>} task
 * @param {number} restMs
 * @param {number} [longestRestMs]
 */
export function paced(task, restMs, longestRestMs = Infinity) {
  let busy = false;
  let asked = false;

  async function run() {
    asked = false;
    const started = performance.now();
    try {
      await task();
    } finally {
      setTimeout(rested, Math.min(longestRestMs, Math.max(restMs, performance.now() - started)));
    }
  }

  function rested() {
    busy = asked;
    if (asked) {
      run();
    }
  }

  return () => {
    asked = true;
    if (!busy) {
      busy = true;
      setTimeout(run, GATHER_MS);
    }
  };
}

/**
 * Gives a function that runs the task once typing has paused.
 * @template T
 * @param {(value: T) => unknown} task
 * @returns {(value: T) => void}
 */
export function afterTyping(task) {
  let timer = 0;
  return (value) => {
    clearTimeout(timer);
    timer = setTimeout(() => task(value), 200);
  };
}
