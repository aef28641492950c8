// The names of users, groups and aliases. Drawing a page notes which are missing, and they are then fetched together.
/** @import { List } from './types.js' */
import { path, site, tryGet } from './api.js';

const MAX_KEPT = 20_000;
const MAX_AGE_MS = 300_000;
// An ID has up to 255 bytes, three times that when encoded, and the server takes 32 KiB of headers.
const MAX_QUERY_LENGTH = 6000;
const MAX_PER_REQUEST = 200;

/** @type {Map<string, {name: string, readAt: number}>} */
const known = new Map();
/** @type {Set<string>} */
const wanted = new Set();
/** @type {Promise<boolean> | null} */
let fetching = null;

/**
 * Empty if there is none, or it has yet to come.
 * @param {string} id
 */
export function nameOf(id) {
  const entry = known.get(id);
  if (!entry || Date.now() - entry.readAt > MAX_AGE_MS) {
    wanted.add(id);
  }
  return entry?.name ?? '';
}

/**
 * Notes the names that came with a list.
 * @param {{id: string, name: string}[]} entries
 */
export function learn(entries) {
  if (known.size > MAX_KEPT) {
    known.clear();
  }
  for (const { id, name } of entries) {
    known.set(id, { name, readAt: Date.now() });
    wanted.delete(id);
  }
}

/** Each name is fetched again when it is next shown. */
export function doubtNames() {
  known.forEach((entry) => (entry.readAt = 0));
}

/**
 * One fetch runs at a time, to leave the browser's few connections for emergencies.
 * @returns {Promise<boolean>} whether any came
 */
export function fetchNames() {
  fetching ??= fetchWanted().finally(() => (fetching = null));
  return fetching;
}

async function fetchWanted() {
  const ids = [...wanted];
  wanted.clear();
  const any = ids.length > 0;
  while (ids.length) {
    const batch = [];
    let query = '';
    while (ids.length && batch.length < MAX_PER_REQUEST && query.length < MAX_QUERY_LENGTH) {
      batch.push(String(ids.pop()));
      query += path`&id=${batch[batch.length - 1]}`;
    }
    /** @type {{names: Record<string, string>} | Error} */
    const answer = await tryGet(`names?${query.slice(1)}`);
    if (answer instanceof Error) {
      return false;
    }
    learn(batch.map((id) => ({ id, name: answer.names[id] ?? '' })));
  }
  return any;
}

/**
 * An ID of this server's domain is shown as its user part.
 * @param {string} id
 */
export function shortId(id) {
  const ending = `@${site.domain}`;
  const user = id.startsWith('sip:') && id.endsWith(ending) ? id.slice('sip:'.length, -ending.length) : id;
  return fullId(user) === id ? user : id;
}

/**
 * The ID that a user means by what they typed.
 * @param {string | undefined} typed
 */
export function fullId(typed = '') {
  const text = typed.trim();
  if (!text || /^(sips?|tel):/i.test(text)) {
    return text;
  }
  return text.includes('@') ? `sip:${text}` : `sip:${text}@${site.domain}`;
}

/**
 * The same, where they may also have typed a name, or a part that only one entry has.
 * @param {string} kind user or group
 * @param {string} typed
 */
export async function resolveId(kind, typed) {
  const id = fullId(typed);
  const q = typed.trim();
  /** @type {List<{id: string, name: string}> | Error | false} */
  const found = id !== q && (await tryGet(`${kind}s`, { q, limit: 100, brief: kind === 'group' ? 'true' : null }));
  if (!found || found instanceof Error || found.next || found.items.some((each) => each.id === id)) {
    return id;
  }
  const exact = found.items.filter((each) => each.name.toLowerCase() === q.toLowerCase());
  const matches = exact.length ? exact : found.items;
  return matches.length === 1 ? matches[0].id : id;
}

/** @param {string} id */
export function label(id) {
  return nameOf(id) || shortId(id);
}
