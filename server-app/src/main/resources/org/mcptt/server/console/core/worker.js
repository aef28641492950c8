// One event stream for all tabs. A browser allows six connections to a host, so six tabs with a stream each would
// leave none for requests.
import { eventStream } from './stream.js';

const tabs = new BroadcastChannel('events');
const command = eventStream((event) => tabs.postMessage(event));

self.addEventListener('connect', (event) => {
  /** @type {MessageEvent} */ (event).ports[0].onmessage = (message) => command(message.data);
});
