// Keeps one page on screen and up to date.
/** @import { Child } from './dom.js' */
/** @import { Page } from './route.js' */
/** @import { ServerEvent } from './types.js' */
import { button, heading, notice } from '../parts/basics.js';
import { ApiError, asError } from './api.js';
import { h, patch } from './dom.js';
import { paced } from './live.js';
import { fetchNames } from './names.js';
import { clock, now } from './time.js';

const REST_MS = 1000;

export class Screen {
  #root;
  #page;
  /** @type {(() => Child) | null} */
  #view = null;
  /** @type {Error | null} */
  #failure = null;
  #readAt = 0;
  #triedAt = Date.now();
  #loads = 0;
  #closed = false;
  #loadSoon = paced(() => this.load(), REST_MS);

  /**
   * @param {HTMLElement} root
   * @param {Page} page
   */
  constructor(root, page) {
    this.#root = root;
    this.#page = page;
  }

  get title() {
    return this.#page.title;
  }

  close() {
    this.#closed = true;
  }

  async load() {
    if (this.#closed || (this.#view && !this.#page.concerns)) {
      return;
    }
    const load = ++this.#loads;
    this.#triedAt = Date.now();
    const result = await this.#page.load().catch(asError);
    if (this.#closed || load !== this.#loads) {
      return;
    }
    if (result instanceof Error) {
      this.#failure = result;
      if (result instanceof ApiError && [400, 403, 404].includes(result.status)) {
        this.#view = null;
      }
    } else {
      this.#failure = null;
      this.#view = result;
      this.#readAt = now();
    }
    this.#draw();
    if (await fetchNames()) {
      this.redraw();
    }
  }

  redraw() {
    if (this.#page.concerns && (this.#view || this.#failure) && !this.#closed) {
      this.#draw();
    }
  }

  #draw() {
    const failure = this.#failure?.message;
    if (this.#view) {
      const stale = failure && notice('warn', `${failure} This is how things stood at ${clock(this.#readAt)}.`);
      patch(this.#root, [stale, this.#view()]);
    } else {
      const retry = button('Try again', () => this.load());
      patch(this.#root, [heading(this.title), notice('bad', failure), h('p', retry)]);
    }
  }

  /** A tab that nobody sees keeps only its title up to date. */
  refresh() {
    if (!document.hidden) {
      this.#loadSoon();
    }
  }

  /** @param {ServerEvent} event */
  hear(event) {
    if (this.#page.concerns?.(event)) {
      this.refresh();
    }
  }

  /** @param {number} usualMs */
  poll(usualMs) {
    if (Date.now() - this.#triedAt >= Math.min(usualMs, this.#page.pollMs?.() || usualMs)) {
      this.refresh();
    }
  }
}
