/** Listens to the server, through restarts. */
import type { Message } from './protocol.js';

const RETRY_MS = 700;

export function connect(onMessage: (message: Message) => void, onLost: () => void): void {
  let source: EventSource | undefined;
  let retry: number | undefined;

  function reopen(): void {
    source?.close();
    clearTimeout(retry);
    // A browser allows six connections to a server. Tabs in the background must not use up the game's.
    if (document.hidden) return;
    source = new EventSource('events');
    source.onmessage = ({ data }) => onMessage(JSON.parse(data));
    // The browser's own retry is slow, and gives up for good on an error page from a server that is restarting.
    source.onerror = () => {
      source?.close();
      retry = window.setTimeout(reopen, RETRY_MS);
      onLost();
    };
  }

  document.addEventListener('visibilitychange', reopen);
  reopen();
}
