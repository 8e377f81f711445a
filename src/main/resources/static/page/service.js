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
export const get = (path, query) => call(address(path, query), {});

/**
 * @template T
 * @param {string} path
 * @param {Query} query
 * @param {FormData | Blob} [body] a blob is sent as JSON
 * @returns {Promise<T>}
 */
export function post(path, query, body) {
  const headers = new Headers(body instanceof Blob ? { "Content-Type": "application/json" } : {});
  return call(address(path, query), { method: "POST", headers, body });
}

/** @template T @param {string} url @param {RequestInit} options @returns {Promise<T>} */
async function call(url, options) {
  const reply = await fetch(url, options).catch(() => {
    throw new Refusal(0, "The service does not answer.");
  });
  if (reply.ok) return reply.json();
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
