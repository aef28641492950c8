// The local accounts, and one's own password.
/** @import { Page, Route } from '../core/route.js' */
/** @import { Account, List } from '../core/types.js' */
import { get, path, readSession, send, session } from '../core/api.js';
import { h } from '../core/dom.js';
import { badge, button, heading, notice, when, words } from '../parts/basics.js';
import { ask, form, submitButton, toast } from '../parts/dialogs.js';
import { field } from '../parts/fields.js';
import { pager, table } from '../parts/lists.js';

const ROLES = {
  viewer: 'Viewer: sees, and changes nothing',
  operator: 'Operator: also ends calls and emergencies',
  administrator: 'Administrator: also edits users and accounts',
};

/** @type {(route: Route) => Page} */
export function accountsPage({ query }) {
  return {
    title: 'Accounts',
    concerns: ({ kind }) => kind === 'changed',
    async load() {
      /** @type {List<Account>} */
      const accounts = await get('accounts', { after: query.after, limit: 1000 });
      return () => [
        heading('Accounts', {
          below: 'Who may sign in to this console with a password.',
          actions: button('New account', () => create(accounts.items), { look: 'primary' }),
        }),
        !accounts.items.length &&
          notice(
            'info',
            'Make an administrator’s account, then sign out and use it. The audit trail can then tell who did what.',
          ),
        h(
          'div.panel',
          table(
            accounts.items,
            { key: (account) => account.name, none: 'There is no account yet.' },
            {
              Name: ({ name }) => [h('bdi', name), ' ', name === session.name && badge('plain', 'You')],
              Role: (account) => words(account.role),
              Created: (account) => when(account.created),
              Actions: (account) => [
                button('Edit', () => edit(account), { look: 'small', 'aria-label': `Edit ${account.name}` }),
                button('Delete', () => remove(account), { look: 'small', 'aria-label': `Delete ${account.name}` }),
              ],
            },
          ),
          pager(accounts),
        ),
      ];
    },
  };
}

/** @param {string} chosen */
function roleField(chosen) {
  return field(
    'Role',
    h(
      'select',
      { name: 'role' },
      Object.entries(ROLES).map(([value, text]) => h('option', { value, selected: value === chosen }, text)),
    ),
  );
}

/** @type {(label: string, required: boolean, hint?: string) => HTMLElement[]} */
function passwordFields(label, required, hint = 'At least 12 characters.') {
  const props = { type: 'password', autocomplete: 'new-password', required };
  return [
    field(label, h('input', { name: 'password', ...props }), hint),
    field('The same again', h('input', { name: 'again', ...props })),
  ];
}

/** @param {Record<string, string>} values */
function newPassword({ password, again }) {
  if (password !== again) {
    throw new Error('The two passwords differ.');
  }
  return password || undefined;
}

/** @param {Account[]} existing */
function create(existing) {
  ask({
    title: 'New account',
    content: [
      field(
        'Name',
        h('input', { name: 'name', required: true, autocomplete: 'off', autocapitalize: 'none' }),
        'Small letters, digits and . _ @ -',
      ),
      roleField(existing.length ? 'viewer' : 'administrator'),
      passwordFields('Password', true),
    ],
    verb: 'Create account',
    look: 'primary',
    done: 'The account is created.',
    async act(values) {
      const name = values.name.trim();
      if (existing.some((account) => account.name.toLowerCase() === name.toLowerCase())) {
        throw new Error('There is an account of that name already.');
      }
      await send('PUT', path`accounts/${name}`, { role: values.role, password: newPassword(values) });
      await readSession();
    },
  });
}

/** @param {Account} account */
function edit({ name, role }) {
  ask({
    title: `Account ${name}`,
    content: [roleField(role), passwordFields('New password', false, 'Leave it empty to keep the present one.')],
    verb: 'Save',
    look: 'primary',
    done: 'The account is saved.',
    act: async (values) => send('PUT', path`accounts/${name}`, { role: values.role, password: newPassword(values) }),
  });
}

/** @param {Account} account */
function remove({ name }) {
  ask({
    title: `Delete the account ${name}?`,
    content: 'Whoever uses it is signed out. Its entries in the audit trail stay.',
    verb: 'Delete account',
    done: 'The account is deleted.',
    act: () => send('DELETE', path`accounts/${name}`),
  });
}

/** @returns {Page} */
export function passwordPage() {
  /** @param {Record<string, string>} values */
  async function submit(values) {
    const response = await send('PUT', 'session/password', { old: values.old, new: newPassword(values) });
    Object.assign(session, await response.json());
    toast('Your password is changed.');
    location.hash = '#/';
  }

  return {
    title: 'Your password',
    load: async () => () => [
      heading('Your password', { below: `You are signed in as ${session.name}, ${session.role}.` }),
      session.method !== 'password'
        ? notice('info', 'Only a local account has a password here, and you have signed in by other means.')
        : h(
            'div.panel.narrow',
            form(
              [
                h('input', { hidden: true, autocomplete: 'username', value: session.name }),
                field(
                  'Present password',
                  h('input', { name: 'old', type: 'password', required: true, autocomplete: 'current-password' }),
                ),
                passwordFields('New password', true),
              ],
              submitButton('Change password'),
              submit,
            ),
          ),
    ],
  };
}
