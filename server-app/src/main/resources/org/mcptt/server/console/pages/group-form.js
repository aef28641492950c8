// Creates, edits and deletes a group (TS 24.481), with its members.
/** @import { Page, Route } from '../core/route.js' */
/** @import { Entry } from '../core/types.js' */
import { ApiError, path, tryGet } from '../core/api.js';
import { control, h, patch } from '../core/dom.js';
import { fetchNames, label, nameOf, resolveId, shortId } from '../core/names.js';
import { counted } from '../core/time.js';
import { button, muted, notice } from '../parts/basics.js';
import { editorPage } from '../parts/editor.js';
import { field, fieldset, fieldsOf } from '../parts/fields.js';
import { idInput, PAGE_SIZE, table } from '../parts/lists.js';

/** @typedef {Entry & {id: string}} Member */

/** @type {(route: Route) => Page} */
export function groupFormPage(route) {
  return editorPage(route, {
    noun: 'group',
    blank: { type: 'prearranged', members: [] },
    deleting: 'Its call ends, and its members lose their affiliation.',
    fields(entry, id) {
      const { text, count, choice, flag, keywords } = fieldsOf(entry);
      return [
        fieldset(
          'Group',
          h('div.fields', id, text('Name', 'name'), choice('Type', 'type', ['prearranged', 'chat'])),
          h('div.checks', flag('Disabled: takes no calls', 'disabled')),
        ),
        fieldset('Members', memberEditor(entry)),
        fieldset(
          'Allowed in this group',
          keywords('allow', ['emergency-call', 'imminent-peril-call', 'emergency-alert', 'conference-state']),
        ),
        fieldset(
          'Calls',
          h(
            'div.fields',
            count('Most participants', 'max-participants', 'No limit'),
            count('Answers needed to start', 'minimum-to-start', '1'),
            count('Affiliated members needed', 'minimum-affiliated', '0'),
          ),
          h(
            'div.fields',
            text('Hang time (T4)', 'hang-time', 'Such as 30s. Empty for the server’s.'),
            text('Longest call (TNG3)', 'max-duration', 'Such as 10m. Empty for no limit.'),
            text('Wait for required members (TNG1)', 'required-timeout', 'Empty for 5s.'),
          ),
          h(
            'div.checks',
            flag('Go ahead without required members', 'proceed-without-required', true),
            flag('End when the initiator leaves', 'ends-with-initiator'),
          ),
        ),
        fieldset(
          'Floor',
          h(
            'div.checks',
            flag('Queue requests', 'queueing', true),
            flag('Audio cut-in', 'audio-cut-in'),
            flag('Dual floor', 'dual-floor'),
          ),
          h('div.fields', count('Talkers at once', 'max-talkers', '1')),
        ),
      ];
    },
  });
}

/** @type {(member: Member, key: string, title: string, usual?: boolean) => HTMLElement} */
function memberFlag(member, key, title, usual = false) {
  return h('input', {
    type: 'checkbox',
    checked: member[key] ?? usual,
    'aria-label': `${title}: ${label(member.id)}`,
    oninput: (event) => (member[key] = control(event).checked),
  });
}

/** @type {(members: Member[], remove: (member: Member) => void) => HTMLElement} */
function memberTable(members, remove) {
  return table(
    members,
    { key: (member) => member.id, none: 'No members.' },
    {
      Member: ({ id }) => [h('bdi', nameOf(id)), ' ', h('span.id', shortId(id))],
      Priority: (member) =>
        h('input.short', {
          type: 'number',
          min: 0,
          max: 255,
          value: member.priority ?? 0,
          'aria-label': `Priority: ${label(member.id)}`,
          oninput: (event) => (member.priority = Number(control(event).value)),
        }),
      Required: (member) => memberFlag(member, 'required', 'Required'),
      'Receive only': (member) => memberFlag(member, 'receive-only', 'Receive only'),
      'May start': (member) => memberFlag(member, 'may-initiate', 'May start', true),
      'May join': (member) => memberFlag(member, 'may-join', 'May join', true),
      'Multi-talker': (member) => memberFlag(member, 'multi-talker', 'Multi-talker'),
      Actions: (member) =>
        button('Remove', () => remove(member), { look: 'small', 'aria-label': `Remove ${label(member.id)}` }),
    },
  );
}

/** @param {Entry} group */
function memberEditor(group) {
  const members = /** @type {Member[]} */ (group.members ?? []);
  group.members = members;
  /** @type {Set<Member>} They stand first, where they can be seen in a long list. */
  const added = new Set();
  const list = h('div');
  const note = h('div');
  const picker = field('Add a member', idInput('user', 'new-member', ''));
  const box = /** @type {HTMLInputElement} */ (picker.querySelector('input'));
  let wanted = '';

  // Or Save would drop a member who is typed but not added.
  box.addEventListener('input', () => box.setCustomValidity(box.value.trim() && 'Press Add first, or clear this.'));

  function draw() {
    const matching = members
      .filter(({ id }) => id.toLowerCase().includes(wanted))
      .sort((a, b) => Number(added.has(b)) - Number(added.has(a)));
    const rest = matching.length > PAGE_SIZE ? ` The first ${PAGE_SIZE} are shown; filter to find the others.` : '';
    patch(list, [
      memberTable(matching.slice(0, PAGE_SIZE), remove),
      h('p.count', { role: 'status' }, muted(`${counted(members.length, 'member')}.${rest}`)),
    ]);
    fetchNames().then((came) => came && draw());
  }

  /** @param {Member} member */
  function remove(member) {
    members.splice(members.indexOf(member), 1);
    box.focus({ preventScroll: true });
    draw();
  }

  async function add() {
    const typed = box.value;
    box.value = '';
    const id = await resolveId('user', typed);
    box.setCustomValidity(box.value.trim() && box.validationMessage);
    if (!id || members.some((member) => member.id === id)) {
      patch(note, id && notice('info', `${label(id)} is a member already.`));
      return;
    }
    const member = { id };
    members.push(member);
    added.add(member);
    draw();
    const user = await tryGet(path`users/${id}`);
    const unknown = user instanceof ApiError && user.status === 404;
    patch(note, unknown && notice('warn', `There is no user ${id}. Create that user first, or remove the member.`));
  }

  /** @param {KeyboardEvent} event */
  function onkeydown(event) {
    // Enter here must not save the whole form.
    if (event.key === 'Enter' && event.target instanceof HTMLInputElement) {
      event.preventDefault();
      if (event.target === box) {
        add();
      }
    }
  }

  /** @param {Event} event */
  function oninput(event) {
    wanted = control(event).value.trim().toLowerCase();
    draw();
  }

  draw();
  return [
    h(
      'div.member-tools',
      { onkeydown },
      picker,
      button('Add', add),
      field('Filter by ID', h('input', { type: 'search', oninput })),
    ),
    note,
    list,
  ];
}
