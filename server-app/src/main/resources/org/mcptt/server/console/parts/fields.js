// The controls of a form. Those of an entry write to it as they change, so a key that nobody touches stays as it came.
/** @import { Child, Props } from '../core/dom.js' */
/** @import { Entry } from '../core/types.js' */
import { control, h } from '../core/dom.js';
import { fullId, shortId } from '../core/names.js';
import { words } from './basics.js';
import { idInput } from './lists.js';

/** @type {(label: string, input: Child, hint?: string) => HTMLElement} */
export function field(label, input, hint) {
  return h('label.field', h('span', label), input, hint && h('small', hint));
}

/** @type {(title: string, ...content: Child[]) => HTMLElement} */
export function fieldset(title, ...content) {
  return h('fieldset.panel', h('legend', title), content);
}

/**
 * The controls for the keys of one entry.
 * @param {Entry} entry
 */
export function fieldsOf(entry) {
  /**
   * An empty value takes the key away, which gives it its default.
   * @type {(key: string, read: (input: HTMLInputElement) => unknown) => Props}
   */
  const bound = (key, read) => ({
    oninput(event) {
      const value = read(control(event));
      if (value === '') {
        delete entry[key];
      } else {
        entry[key] = value;
      }
    },
  });
  /** @param {string} key */
  const shown = (key) => String(entry[key] ?? '');
  /** @param {string} key */
  const listed = (key) => /** @type {string[]} */ (entry[key] ?? []);

  return {
    /** @type {(label: string, key: string, hint?: string) => HTMLElement} */
    text: (label, key, hint) =>
      field(
        label,
        h(
          'input',
          { name: key, value: shown(key), maxlength: 255, autocomplete: 'off' },
          bound(key, (input) => input.value.trim()),
        ),
        hint,
      ),

    /** @type {(label: string, key: string, placeholder: string) => HTMLElement} */
    count: (label, key, placeholder) =>
      field(
        label,
        h(
          'input',
          { name: key, type: 'number', min: 0, value: shown(key), placeholder },
          bound(key, (input) => input.value && Number(input.value)),
        ),
      ),

    /** @type {(label: string, key: string, options: string[]) => HTMLElement} */
    choice: (label, key, options) =>
      field(
        label,
        h(
          'select',
          { name: key },
          bound(key, (input) => input.value),
          options.map((value) => h('option', { value, selected: value === entry[key] }, words(value))),
        ),
      ),

    /** @type {(label: string, key: string, usual?: boolean) => HTMLElement} */
    flag: (label, key, usual = false) =>
      h(
        'label.check',
        h(
          'input',
          { name: key, type: 'checkbox', checked: entry[key] ?? usual },
          bound(key, (input) => input.checked),
        ),
        label,
      ),

    /** @type {(label: string, key: string) => HTMLElement} */
    group: (label, key) =>
      h(
        'div',
        bound(key, (input) => fullId(input.value)),
        field(label, idInput('group', key, shortId(shown(key))), 'Its ID, or empty for any group.'),
      ),

    /** @type {(label: string, key: string, hint: string) => HTMLElement} */
    ids: (label, key, hint) =>
      field(
        label,
        h(
          'textarea',
          { name: key, rows: 3, spellcheck: 'false' },
          bound(key, (input) => input.value.trim() && input.value.trim().split(/\s+/).map(fullId)),
          listed(key).map(shortId).join('\n'),
        ),
        `One ID to a line. ${hint}`,
      ),

    /**
     * A box for each keyword that the list may hold. Keywords that have no box stay in it.
     * @type {(key: string, keywords: string[]) => HTMLElement}
     */
    keywords: (key, keywords) =>
      h(
        'div.checks',
        keywords.map((value) =>
          h(
            'label.check',
            h(
              'input',
              { name: key, value, type: 'checkbox', checked: listed(key).includes(value) },
              bound(key, (input) => [
                ...listed(key).filter((each) => each !== value),
                ...(input.checked ? [value] : []),
              ]),
            ),
            words(value),
          ),
        ),
      ),
  };
}
