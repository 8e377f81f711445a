// Calls to the service. Addresses are relative, so that the page works under a proxy's prefix.

/** @typedef {Record<string, string | number>} Query */

/** A problem reply. */
export class Refusal extends Error {
  /** @param {number} status @param {string} detail */
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }
}

/** @param {string} path @param {Query} query empty values are left out */
export function address(path, query = {}) {
  const given = Object.entries(query).filter(([, value]) => value !== "");
  const text = `${new URLSearchParams(given.map(([name, value]) => [name, `${value}`]))}`;
  return text ? `${path}?${text}` : path;
}

/** @template T @param {string} path @param {Query} [query] @returns {Promise<T>} */
export const get = async (path, query) => (await call(address(path, query), {})).json();

/** @param {string} url @param {AbortSignal} signal */
export const getBlob = async (url, signal) => (await call(url, { signal })).blob();

/** @param {BoundingBox} box @returns {string} the parameter bbox */
export const bbox = ({ west, south, east, north }) =>
  [Math.max(west, -360), Math.max(south, -90), Math.min(east, 360), Math.min(north, 90)].join();

/**
 * @template T
 * @param {string} path
 * @param {Query} query
 * @param {FormData | Blob} [body] a blob is sent as JSON
 * @returns {Promise<T>}
 */
export async function post(path, query, body) {
  const headers = new Headers(body instanceof Blob ? { "Content-Type": "application/json" } : {});
  return (await call(address(path, query), { method: "POST", headers, body })).json();
}

/** @param {string} url @param {RequestInit} options */
async function call(url, options) {
  const reply = await fetch(url, options).catch(() => {
    throw new Refusal(0, "The service does not answer.");
  });
  if (reply.ok) return reply;
  const problem = await reply.json().catch(() => ({}));
  throw new Refusal(reply.status, problem.detail ?? `The service answered ${reply.status}.`);
}

/**
 * Numbers the requests of one kind, so that a reply is ignored if a later request has been sent.
 */
export class Turns {
  #latest = 0;

  /** @returns {() => boolean} whether this turn is still the latest */
  take() {
    const turn = ++this.#latest;
    return () => turn === this.#latest;
  }
}
