// Follows a live feed by its server-sent events. It also polls, which detects a lost connection.
import { get, Turns } from "./service.js";

const POLL_MS = 15_000;

/**
 * @param {string} name
 * @param {(status: FeedStatus | undefined) => void} onStatus undefined while the feed cannot be reached
 * @returns {() => void} what stops it
 */
export function follow(name, onStatus) {
  const path = `feeds/${encodeURIComponent(name)}`;
  const turns = new Turns();
  let answeredAt = Date.now();
  const ask = async () => {
    const isLatest = turns.take();
    // A connection that hangs raises no error, so a long silence counts as a failure.
    if (!document.hidden && Date.now() - answeredAt > 2.5 * POLL_MS) onStatus(undefined);
    /** @type {FeedStatus | undefined} */
    const status = await get(path).catch(() => undefined);
    if (!isLatest()) return;
    answeredAt = Date.now();
    onStatus(status);
  };
  const events = new EventSource(`${path}/events`);
  for (const kind of ["status", "run", "alert", "alert-ended", "stale", "error"])
    events.addEventListener(kind, ask);
  const timer = setInterval(ask, POLL_MS);
  void ask();
  return () => {
    turns.take();
    clearInterval(timer);
    events.close();
  };
}
