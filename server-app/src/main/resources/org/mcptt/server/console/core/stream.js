// The server's event stream, kept open.
/** @import { ServerEvent } from './types.js' */

const RETRY_MS = 3000;
// The server sends a heartbeat every 10 s.
export const SILENCE_LIMIT_MS = 25_000;

/**
 * @param {(event: ServerEvent) => void} deliver gets the server's events, and one of kind "broken" when the stream is
 * @returns {(command: string) => void} takes "open" and "close"
 */
export function eventStream(deliver) {
  /** @type {EventSource | undefined} */
  let source;
  let timer = 0;

  function close() {
    clearTimeout(timer);
    source?.close();
  }

  function broken() {
    close();
    deliver({ kind: 'broken' });
    timer = setTimeout(open, RETRY_MS);
  }

  function open() {
    close();
    timer = setTimeout(broken, SILENCE_LIMIT_MS);
    source = new EventSource('/api/v1/events');
    source.onerror = broken;
    source.onmessage = (message) => {
      clearTimeout(timer);
      timer = setTimeout(broken, SILENCE_LIMIT_MS);
      deliver(JSON.parse(message.data));
    };
  }

  return (command) => {
    if (command === 'close') {
      close();
      deliver({ kind: 'broken' });
    } else if (source?.readyState === EventSource.OPEN) {
      deliver({ kind: 'heartbeat' });
    } else {
      open();
    }
  };
}
