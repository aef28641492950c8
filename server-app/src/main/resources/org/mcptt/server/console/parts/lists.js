// Tables, their filters and their pages.
/** @import { Child } from '../core/dom.js' */
/** @import { List } from '../core/types.js' */
import { tryGet } from '../core/api.js';
import { control, formValues, h } from '../core/dom.js';
import { afterTyping } from '../core/live.js';
import { resolveId, shortId } from '../core/names.js';
import { currentRoute, here, replaceRoute } from '../core/route.js';
import { empty, linkButton } from './basics.js';

export const PAGE_SIZE = 50;
const MAX_CURSORS_KEPT = 1000;

/** @type {Map<string, string>} For the URL of a page, that of the one before. The API's cursors only lead on. */
const previous = new Map();

/**
 * @template T
 * @param {T[]} rows
 * @param {{key: (row: T) => string, none: string, tone?: (row: T) => string | false}} about `none` stands for no rows
 * @param {Record<string, (row: T) => Child>} columns by their titles. One that starts with "#" holds numbers, one with
 *   "~" is left out on a narrow screen, and "Actions" holds buttons
 */
export function table(rows, { key, none, tone }, columns) {
  if (!rows.length) {
    return empty(none);
  }
  const all = Object.entries(columns).map(([title, draw]) => ({
    title: title === 'Actions' ? h('span.unseen', title) : title.replace(/^[#~]/, ''),
    look: title === 'Actions' ? 'row-actions' : ({ '#': 'number', '~': 'optional' }[title[0]] ?? ''),
    draw,
  }));
  return h(
    'div.scroller',
    h(
      'table',
      h(
        'thead',
        h(
          'tr',
          all.map(({ title, look }) => h(`th.${look}`, { scope: 'col' }, title)),
        ),
      ),
      h(
        'tbody',
        rows.map((row) =>
          h(
            `tr.${tone?.(row) || ''}`,
            { key: key(row) },
            all.map(({ look, draw }) => h(`td.${look}`, draw(row))),
          ),
        ),
      ),
    ),
  );
}

/** @param {List<unknown>} list */
export function pager(list) {
  const { after } = currentRoute().query;
  const cursor = list.next && new URL(list.next, location.href).searchParams.get('after');
  const next = cursor && here({ after: cursor });
  if (previous.size > MAX_CURSORS_KEPT) {
    previous.clear();
  }
  if (next) {
    previous.set(next, here({}));
  }
  const targets = { First: after && here({ after: null }), Previous: after && previous.get(here({})), Next: next };
  return (
    Boolean(after || next) &&
    h(
      'nav.pager',
      { 'aria-label': 'Pages', onclick: toTopOfList },
      Object.entries(targets).map(([text, target]) =>
        target
          ? linkButton(text, target, 'small')
          : h('a.button.small', { role: 'link', 'aria-disabled': 'true' }, text),
      ),
    )
  );
}

/** @param {Event} event */
function toTopOfList(event) {
  if (control(event).hasAttribute('href')) {
    control(event).closest('.panel')?.scrollIntoView();
  }
}

let filterings = 0;

/** @type {(given: {path: string, values: Record<string, string>}) => Promise<void>} */
async function applyFilters({ path, values }) {
  const filtering = ++filterings;
  for (const kind of ['user', 'group'].filter((name) => values[name])) {
    values[kind] = await resolveId(kind, values[kind]);
  }
  if (filtering === filterings && path === currentRoute().path) {
    replaceRoute(here({ ...values, after: null }));
  }
}

const applyAfterTyping = afterTyping(applyFilters);

/**
 * Controls whose values stand in the page's URL. They apply as they change; an ID applies once it is whole.
 * @param {...Child} controls
 */
export function filters(...controls) {
  /** @param {Event} event */
  const read = (event) => {
    const boxes = /** @type {Element} */ (event.currentTarget).querySelectorAll('input');
    const cleared = Object.fromEntries([...boxes].map((box) => [box.name, '']));
    return { path: currentRoute().path, values: { ...cleared, ...formValues(event) } };
  };
  return h(
    'form.filters',
    {
      role: 'search',
      oninput: (event) => control(event).name === 'q' && applyAfterTyping(read(event)),
      onchange: (event) => control(event).name !== 'q' && applyFilters(read(event)),
      onsubmit: (event) => {
        event.preventDefault();
        applyFilters(read(event));
      },
    },
    controls,
  );
}

/** @type {(label: string, name: string, type?: string) => HTMLElement} */
export function textFilter(label, name, type = 'search') {
  const value = currentRoute().query[name] ?? '';
  return h('label.filter', label, h('input', { name, type, value, autocomplete: 'off', spellcheck: 'false' }));
}

/** @type {(label: string, name: string, options: Record<string, string>) => HTMLElement} */
export function choiceFilter(label, name, options) {
  const chosen = currentRoute().query[name] ?? '';
  return h(
    'label.filter',
    label,
    h(
      'select',
      { name },
      Object.entries(options).map(([value, text]) => h('option', { value, selected: value === chosen }, text)),
    ),
  );
}

/** @param {'user' | 'group'} kind */
export function idFilter(kind, label = kind === 'user' ? 'User' : 'Group') {
  return h('label.filter', label, idInput(kind, kind, shortId(currentRoute().query[kind] ?? '')));
}

const suggest = afterTyping(async (/** @type {{kind: string, input: HTMLInputElement}} */ { kind, input }) => {
  /** @type {List<{id: string, name: string}> | Error} */
  const found = await tryGet(`${kind}s`, { q: input.value.trim(), limit: 10, brief: kind === 'group' ? 'true' : null });
  if (!(found instanceof Error)) {
    input.list?.replaceChildren(...found.items.map(({ id, name }) => h('option', { value: shortId(id) }, name)));
  }
});

/**
 * A box for an ID, which offers those that match what is typed.
 * @type {(kind: 'user' | 'group', name: string, value: string) => Child}
 */
export function idInput(kind, name, value) {
  const list = `suggestions-${name}`;
  return [
    h('input', {
      name,
      value,
      list,
      type: 'search',
      autocomplete: 'off',
      spellcheck: 'false',
      placeholder: 'Name or ID',
      oninput: (event) => suggest({ kind, input: control(event) }),
    }),
    h('datalist', { id: list }),
  ];
}
