// The small pieces that pages are made of.
/** @import { Child, Props } from '../core/dom.js' */
import { h } from '../core/dom.js';
import { nameOf, shortId } from '../core/names.js';
import { href } from '../core/route.js';
import { duration, moment, now } from '../core/time.js';
import { icon } from './icons.js';

/** @typedef {'good' | 'warn' | 'bad' | 'info'} Tone */

/**
 * A keyword of the API as words: "not-answered" becomes "Not answered".
 * @param {string} keyword
 */
export function words(keyword) {
  return keyword.charAt(0).toUpperCase() + keyword.slice(1).replace(/[-_]/g, ' ');
}

/**
 * @param {Child} title
 * @param {{back?: [string, string], beside?: Child, below?: Child, actions?: Child}} [more] `back` is a text and a URL
 */
export function heading(title, { back, beside, below, actions } = {}) {
  return h(
    'header.heading',
    h(
      'div.heading-text',
      back && h('a.back', { href: back[1] }, `‹ ${back[0]}`),
      h('div.heading-line', h('h1', h('bdi', title)), beside),
      below && h('p.muted', below),
    ),
    h('div.actions', actions),
  );
}

/**
 * @param {string} title
 * @param {Child} body
 * @param {Child} [aside] stands at the right of the title
 */
export function panel(title, body, aside) {
  return h(
    'section.panel',
    { key: title, 'aria-label': title },
    h('header', h('h2', title), h('div.actions', aside)),
    body,
  );
}

/**
 * What a panel shows of a read that may have failed. A failure must never look like an empty list.
 * @template T
 * @param {T | Error} result
 * @param {(value: T) => Child} draw
 */
export function loaded(result, draw) {
  return result instanceof Error ? notice('warn', `Not known. ${result.message}`) : draw(result);
}

/** @type {(tone: Tone, ...content: Child[]) => HTMLElement} */
export function notice(tone, ...content) {
  return h(`div.notice.${tone}`, { role: tone === 'bad' ? 'alert' : 'status' }, icon(tone), h('div', content));
}

/** @param {Child} text */
export function empty(text) {
  return h('p.empty', text);
}

/** @type {(tone: Tone | 'plain', text: string) => HTMLElement} */
export function badge(tone, text) {
  return h(`span.badge.${tone}`, tone !== 'plain' && tone !== 'info' && icon(tone), text);
}

/** @param {Child} text */
export function muted(text) {
  return h('span.muted', text);
}

export function nothing() {
  return h('span.muted', '–');
}

/**
 * @param {Child} text
 * @param {() => unknown} onclick
 * @param {Props & {look?: string}} [more] `look` is a class: primary, danger or small
 */
export function button(text, onclick, { look = '', ...props } = {}) {
  return h(`button.button.${look}`, { type: 'button', onclick, ...props }, text);
}

/** @type {(text: Child, target: string, look?: string) => HTMLElement} */
export function linkButton(text, target, look = '') {
  return h(`a.button.${look}`, { href: target }, text);
}

/** @type {(text: string, url: string) => HTMLElement} */
export function download(text, url) {
  return h('a.button', { href: url, download: true }, icon('download'), text);
}

/** @type {(text: Child, target: string) => HTMLElement} */
export function link(text, target) {
  return h('a', { href: target }, text);
}

/** @type {(id: string, target: string) => HTMLElement} */
export function named(id, target) {
  const name = nameOf(id);
  return h(
    'a.named',
    { href: target, title: id, key: id },
    h('bdi', name || shortId(id)),
    name && [' ', h('span.id', shortId(id))],
  );
}

/** @param {string | null} id */
export function userLink(id) {
  return id ? named(id, href('users', id)) : nothing();
}

/** @param {string | null} id */
export function groupLink(id) {
  return id ? named(id, href('groups', id)) : nothing();
}

/**
 * The first few of a list, and how many more there are.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => Child} draw
 */
export function few(items, draw, limit = 3) {
  const more = items.length > limit && muted(`and ${items.length - limit} more`);
  return items.length ? h('span.few', items.slice(0, limit).map(draw), more) : nothing();
}

/** @param {string | null} time */
export function when(time) {
  return time ? h('time', { datetime: time, title: time }, moment(time)) : nothing();
}

/**
 * The time since then, which counts on by itself.
 * @param {string} time
 */
export function age(time) {
  return h('time.age', { datetime: time, title: `Since ${moment(time)}` }, duration(now() - Date.parse(time)));
}

export function tickAges() {
  for (const element of document.querySelectorAll('time.age')) {
    const text = duration(now() - Date.parse(element.getAttribute('datetime') ?? ''));
    if (element.firstChild && element.firstChild.nodeValue !== text) {
      element.firstChild.nodeValue = text;
    }
  }
}

/** @param {Record<string, Child>} values by their labels; one that is false or null is left out */
export function facts(values) {
  return h(
    'dl.facts',
    Object.entries(values)
      .filter(([, value]) => value !== false && value !== null)
      .map(([name, value]) => h('div', { key: name }, h('dt', name), h('dd', value))),
  );
}

/**
 * @param {string} current
 * @param {Record<string, string | false>} targets by their labels
 */
export function tabs(current, targets) {
  return h(
    'nav.tabs',
    { 'aria-label': 'Views' },
    Object.entries(targets).map(
      ([text, target]) => target && h('a', { href: target, 'aria-current': text === current && 'page' }, text),
    ),
  );
}
