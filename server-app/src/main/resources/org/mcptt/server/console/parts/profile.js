// What is provisioned for a user or group, to read.
/** @import { Entry } from '../core/types.js' */
import { shortId } from '../core/names.js';
import { facts, few, words } from './basics.js';
import { h } from '../core/dom.js';

// The page has these in its heading or in a panel of their own.
const SHOWN_ELSEWHERE = ['id', 'name', 'organisation', 'members'];
const MAX_LISTED = 60;

/** @param {unknown} value */
function text(value) {
  if (typeof value === 'boolean') {
    return value ? 'Yes' : 'No';
  }
  return /^(sips?|tel):/.test(String(value)) ? shortId(String(value)) : words(String(value));
}

/**
 * Goes by the keys that the entry has, so one that the forms lack shows too.
 * @param {Entry} entry
 */
export function profile(entry) {
  const shown = Object.entries({ allow: [], ...entry }).filter(([key]) => !SHOWN_ELSEWHERE.includes(key));
  return facts(
    Object.fromEntries(
      shown.map(([key, value]) => [
        words(key),
        Array.isArray(value) ? few(value, (each) => h('span.badge.plain', text(each)), MAX_LISTED) : text(value),
      ]),
    ),
  );
}
