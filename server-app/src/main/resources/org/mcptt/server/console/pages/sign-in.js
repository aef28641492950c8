// Sign-in: by a local account, by the identity provider, or with admin.token to make the first account.
import { send, session } from '../core/api.js';
import { h } from '../core/dom.js';
import { currentRoute } from '../core/route.js';
import { button, linkButton, notice } from '../parts/basics.js';
import { form, submitButton } from '../parts/dialogs.js';
import { field } from '../parts/fields.js';

/** @type {Map<string, string>} The URL is anyone's to write, so only these words of it reach the page. */
const ERRORS = new Map([
  ['no-role', 'The identity provider knows you, but gives you no role in this console.'],
  ['not-configured', 'Single sign-on is not set up on this server.'],
  ['provider-unavailable', 'The identity provider does not answer. A local account still works.'],
  ['expired', 'The sign-in took too long, or began in another browser. Try again.'],
  ['denied', 'The identity provider has refused the sign-in.'],
  ['invalid-token', 'The identity provider’s answer is not valid. The server’s log has the cause.'],
]);

/**
 * @param {HTMLElement} root
 * @param {string | undefined} why the user is here, if they did not ask to be
 * @param {() => Promise<void>} enter
 */
export function signInPage(root, why, enter, byToken = !session.local && !session.oidc) {
  const { error } = currentRoute().query;

  /** @param {Record<string, string>} values */
  async function submit(values) {
    const response = await send('POST', 'session', byToken ? { token: values.token.trim() } : values);
    Object.assign(session, await response.json());
    if (byToken && !session.local && !session.oidc) {
      history.replaceState(null, '', '#/accounts');
    }
    await enter();
  }

  const fields = byToken
    ? field(
        'Admin token',
        h('input', { name: 'token', type: 'password', required: true, autocomplete: 'off' }),
        'The setting admin.token, or else the file admin.token in the server’s data folder.',
      )
    : session.local && [
        field('Name', h('input', { name: 'name', required: true, autocomplete: 'username', autocapitalize: 'none' })),
        field(
          'Password',
          h('input', { name: 'password', type: 'password', required: true, autocomplete: 'current-password' }),
        ),
      ];
  root.replaceChildren(
    h(
      'main.gate',
      h(
        'div.brand',
        h('img', { src: '/console/icon.svg', alt: '', width: 32, height: 32 }),
        h('strong', 'MCPTT console'),
      ),
      h(
        'div.panel',
        h('h1', 'Sign in'),
        why && notice('bad', why),
        error && notice('bad', ERRORS.get(error) ?? 'Single sign-on failed.'),
        !session.local &&
          !session.oidc &&
          notice('info', 'There is no account yet. Sign in with the admin token to make the first.'),
        session.oidc && linkButton('Sign in with single sign-on', '/oidc/login', session.local ? '' : 'primary'),
        fields && form(fields, submitButton('Sign in'), submit),
      ),
      (session.local || session.oidc) &&
        button(byToken ? 'Use an account' : 'Use the admin token', () => signInPage(root, why, enter, !byToken), {
          look: 'quiet',
        }),
    ),
  );
  root.querySelector('input')?.focus();
}
