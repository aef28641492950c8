// Requests to /api/v1, and the session that they are made in.
/** @import { List, Role, Session, Site } from './types.js' */
import { noteServerTime } from './time.js';

export const API = '/api/v1/';
const READ_LIMIT_MS = 10_000;
const WRITE_LIMIT_MS = 120_000;
const MAX_PAGE = 1000;
const ROLES = ['viewer', 'operator', 'administrator'];

/** @type {Session} */
export const session = {
  name: null,
  role: null,
  'csrf-token': null,
  local: true,
  oidc: false,
  method: null,
  expires: null,
};

/** @type {Site} */
export const site = { 'tile-url': null, 'tile-attribution': '', domain: '', role: 'both', node: null };

/** Fires "ended" when the server no longer knows the session. */
export const sessionEvents = new EventTarget();

/** A request that failed. Its message is a sentence for the user; its status is 0 if nothing answered. */
export class ApiError extends Error {
  /**
   * @param {number} status
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** @param {Role} role */
export function may(role) {
  return ROLES.indexOf(session.role ?? '') >= ROLES.indexOf(role);
}

/**
 * A template tag that percent-encodes each value.
 * @param {TemplateStringsArray} texts
 * @param {...string} values
 */
export function path(texts, ...values) {
  return String.raw({ raw: texts }, ...values.map(encodeURIComponent));
}

/** @typedef {Record<string, string | number | null | undefined>} Query */

/**
 * The route with those parameters that have a value.
 * @param {string} route
 * @param {Query} [query]
 */
export function withQuery(route, query = {}) {
  const given = Object.entries(query).filter(([, value]) => value);
  return route + given.map(([name, value], i) => (i ? '&' : '?') + path`${name}=${String(value)}`).join('');
}

/**
 * @param {string} method
 * @param {string} route
 * @param {object} [body] a file goes as it is, and anything else as JSON
 * @param {Record<string, string>} [headers]
 * @returns {Promise<Response>} which succeeded
 */
export async function send(method, route, body, headers = {}) {
  const token = session['csrf-token'];
  const response = await exchange(method, route, body, headers);
  if (response.ok) {
    return response;
  }
  if ([401, 403].includes(response.status) && route !== 'session') {
    // Another tab may have signed in anew, which changes the token.
    await readSession();
    if (!session.role) {
      sessionEvents.dispatchEvent(new Event('ended'));
    } else if (session['csrf-token'] !== token) {
      return send(method, route, body, headers);
    }
  }
  const problem = await response.json().catch(() => ({}));
  throw new ApiError(response.status, problem.detail ?? `The server answered with status ${response.status}.`);
}

/** @type {(method: string, route: string, body: object | undefined, given: Record<string, string>) => Promise<Response>} */
async function exchange(method, route, body, given) {
  const headers = new Headers(given);
  if (method !== 'GET' && session['csrf-token']) {
    headers.set('X-CSRF-Token', session['csrf-token']);
  }
  if (body) {
    headers.set('Content-Type', body instanceof Blob ? 'application/octet-stream' : 'application/json');
  }
  try {
    const response = await fetch(API + route, {
      method,
      headers,
      body: body instanceof Blob ? body : JSON.stringify(body),
      signal: AbortSignal.timeout(method === 'GET' ? READ_LIMIT_MS : WRITE_LIMIT_MS),
    });
    noteServerTime(response.headers.get('Date'));
    return response;
  } catch {
    const doubt = method === 'GET' ? '' : ' The change may or may not have been made.';
    throw new ApiError(0, `The server does not answer.${doubt}`);
  }
}

/**
 * @template T
 * @param {string} route
 * @param {Query} [query]
 * @returns {Promise<T>}
 */
export async function get(route, query) {
  return (await send('GET', withQuery(route, query))).json();
}

/**
 * The items of every page of a list.
 * @template T
 * @param {string} route
 * @param {Query} [query]
 * @returns {Promise<T[]>}
 */
export async function getAll(route, query) {
  /** @type {List<T>} */
  let page = await get(route, { ...query, limit: MAX_PAGE });
  const items = page.items;
  while (page.next) {
    page = await get(page.next.slice(API.length));
    items.push(...page.items);
  }
  return items;
}

/**
 * A read whose failure is a value, so that one panel can fail while the rest of its page shows.
 * @template T
 * @param {string} route
 * @param {Query} [query]
 * @returns {Promise<T | Error>}
 */
export function tryGet(route, query) {
  return /** @type {Promise<T>} */ (get(route, query)).catch(asError);
}

/** @param {unknown} thrown */
export function asError(thrown) {
  return thrown instanceof Error ? thrown : new Error(String(thrown));
}

export async function readSession() {
  Object.assign(session, await get('session'));
}
