// The place in the console, which stands in the URL's fragment: #/users/ID?key=value.
/** @import { Child } from './dom.js' */
/** @import { Query } from './api.js' */
/** @import { ServerEvent } from './types.js' */
import { path, withQuery } from './api.js';

/** @typedef {{path: string, id: string, query: Record<string, string>}} Route */

/**
 * @typedef {object} Page
 * @property {string} title for the tab
 * @property {() => Promise<() => Child>} load fetches, and gives the function that draws what came
 * @property {(event: ServerEvent) => boolean} [concerns] which events make it load again. A page without this is a
 *   form: it is loaded and drawn once
 * @property {() => number | false} [pollMs] how often to load again with no event, if sooner than usual
 */

/** Carries "reload", "redraw" and "moved" from the pages to main.js. */
export const requests = new EventTarget();

/** Fetches the page and the status again, after a change. */
export function reload() {
  requests.dispatchEvent(new Event('reload'));
}

/** Draws the page again from what it has. */
export function redraw() {
  requests.dispatchEvent(new Event('redraw'));
}

/** @returns {Route} */
export function currentRoute() {
  const [, place, query] = /^#?\/?([^?]*)\??(.*)$/.exec(location.hash) ?? [];
  let id = place.split('/')[1] ?? '';
  try {
    id = decodeURIComponent(id);
  } catch {
    // It was typed with a bare percent sign, and stands for itself.
  }
  return { path: place, id, query: Object.fromEntries(new URLSearchParams(query)) };
}

/**
 * @param {string} section
 * @param {string} id
 */
export function href(section, id) {
  return path`#/${section}/${id}`;
}

/**
 * This page with some parameters changed.
 * @param {Query} changes
 */
export function here(changes) {
  const route = currentRoute();
  return withQuery(`#/${route.path}`, { ...route.query, ...changes });
}

/**
 * Goes there without a step in the browser's history.
 * @param {string} target
 */
export function replaceRoute(target) {
  history.replaceState(null, '', target);
  requests.dispatchEvent(new Event('moved'));
}
