// What the forms of a user and of a group share: reading the entry, and saving or deleting just that version of it.
/** @import { Child } from '../core/dom.js' */
/** @import { Page, Route } from '../core/route.js' */
/** @import { Entry } from '../core/types.js' */
import { ApiError, path, send, site } from '../core/api.js';
import { h } from '../core/dom.js';
import { doubtNames, fullId } from '../core/names.js';
import { href } from '../core/route.js';
import { button, heading, linkButton } from './basics.js';
import { ask, form, submitButton, toast } from './dialogs.js';
import { field } from './fields.js';

/**
 * @param {Route} route
 * @param {{noun: 'user' | 'group', blank: Entry, deleting: string, fields: (entry: Entry, id: Child) => Child}} kind
 * @returns {Page}
 */
export function editorPage(route, { noun, blank, deleting, fields }) {
  const section = `${noun}s`;
  const creating = route.id === 'new';
  const back = creating ? `#/${section}` : href(section, route.id);
  const stale = `Someone else has changed this ${noun} since you opened the form, so nothing was changed. Reload the page to see their version, and then make your change again.`;

  /** @type {(method: string, id: string, entry: Entry | undefined, version: string) => Promise<void>} */
  async function write(method, id, entry, version) {
    try {
      await send(method, path`${section}/${id}`, entry, creating ? { 'If-None-Match': '*' } : { 'If-Match': version });
      doubtNames();
    } catch (failure) {
      if (failure instanceof ApiError && failure.status === 412) {
        throw new Error(creating ? `There is a ${noun} with this ID already.` : stale, { cause: failure });
      }
      throw failure;
    }
  }

  return {
    title: `${creating ? 'New' : 'Edit'} ${noun}`,
    async load() {
      const response = creating ? null : await send('GET', path`${section}/${route.id}`);
      /** @type {Entry} */
      const entry = response ? await response.json() : structuredClone(blank);
      const version = response?.headers.get('ETag') ?? '';
      const name = String(entry.name || route.id);

      /** @param {Record<string, string>} values */
      async function save(values) {
        const id = creating ? fullId(values['entry-id']) : route.id;
        await write('PUT', id, entry, version);
        toast(`The ${noun} is saved.`);
        location.hash = href(section, id);
      }

      const remove = () =>
        ask({
          title: `Delete ${name}?`,
          content: `${deleting} This cannot be undone.`,
          verb: `Delete ${noun}`,
          done: `The ${noun} is deleted.`,
          async act() {
            await write('DELETE', route.id, undefined, version);
            location.hash = `#/${section}`;
          },
        });
      const id = field(
        'ID',
        h('input', {
          name: 'entry-id',
          required: true,
          readonly: !creating,
          value: creating ? '' : route.id,
          autocomplete: 'off',
          spellcheck: 'false',
        }),
        creating ? `A sip: or tel: URI. A bare word stands for sip:word@${site.domain}.` : undefined,
      );

      return () => [
        heading(creating ? `New ${noun}` : `Edit ${name}`, {
          back: [creating ? `All ${section}` : name, back],
          below:
            'A change applies at once, also to running calls. An entry that is also in a file of the setting “provision” returns to the file’s version at the next start.',
          actions: !creating && button(`Delete ${noun}`, remove, { look: 'caution' }),
        }),
        h(
          'div.editor',
          form(
            fields(entry, id),
            [linkButton('Discard', back), submitButton(creating ? `Create ${noun}` : 'Save')],
            save,
          ),
        ),
      ];
    },
  };
}
