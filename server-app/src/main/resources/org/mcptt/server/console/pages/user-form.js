// Creates, edits and deletes a user (TS 24.484).
/** @import { Page, Route } from '../core/route.js' */
import { h } from '../core/dom.js';
import { editorPage } from '../parts/editor.js';
import { fieldset, fieldsOf } from '../parts/fields.js';

const EMERGENCIES = [
  'emergency-group-call',
  'cancel-group-emergency',
  'imminent-peril-call',
  'cancel-imminent-peril',
  'activate-emergency-alert',
  'cancel-emergency-alert',
  'emergency-private-call',
  'cancel-private-emergency-call',
];
const PRIVATE_CALLS = [
  'private-call',
  'private-call-participation',
  'private-call-to-any-user',
  'automatic-commencement',
  'manual-commencement',
  'force-auto-answer',
  'request-first-to-answer-call',
  'request-private-call-call-back',
  'cancel-private-call-call-back',
  'call-transfer',
  'call-transfer-to-any-user',
];
const OTHERS = [
  'create-delete-user-alias',
  'create-group-broadcast-group',
  'create-user-broadcast-group',
  'enable-disable-ue',
  'enable-disable-user',
  'failure-restriction',
  'imminent-peril-change',
  'listen-both-overriding-and-overridden',
  'manual-off-network-switch',
  'off-network-group-call-change-to-emergency',
  'offnetwork',
  'override-of-transmission',
  'presence-status',
  'private-call-floor-control-protection',
  'private-call-media-protection',
  'query-availability-for-private-calls',
  'query-functional-alias-other-user',
  'recommend-to-affiliate-other-users',
  'regroup',
  'remote-group-selection-for-any-user',
  'request-affiliated-groups',
  'request-locally-initiated-ambient-listening',
  'request-presence',
  'request-remote-init-group-call',
  'request-remote-init-private-call',
  'request-remote-initiated-ambient-listening',
  'request-to-affiliate-other-users',
  'revoke-transmit',
  'to-receive-non-acknowledged-users-information',
  'transmit-during-override',
];

/** @type {(route: Route) => Page} */
export function userFormPage(route) {
  return editorPage(route, {
    noun: 'user',
    blank: {},
    deleting: 'Their clients are logged off, and they leave their groups and calls.',
    fields(entry, id) {
      const { text, count, group, ids, keywords } = fieldsOf(entry);
      return [
        fieldset('User', h('div.fields', id, text('Name', 'name'), text('Organisation', 'organisation'))),
        fieldset(
          'Emergencies',
          keywords('allow', EMERGENCIES),
          h(
            'div.fields',
            group('Emergency calls only in', 'emergency-group'),
            group('Imminent peril calls only in', 'imminent-peril-group'),
            group('Alerts only in', 'alert-group'),
          ),
        ),
        fieldset(
          'Private calls',
          keywords('allow', PRIVATE_CALLS),
          h(
            'div.fields',
            ids('May call', 'private-call-list', 'Not needed with “Private call to any user”.'),
            ids('May be called by', 'incoming-private-call-list', 'Empty for anybody.'),
          ),
        ),
        fieldset(
          'Groups and limits',
          h(
            'div.fields',
            count('Clients at once', 'max-clients', 'No limit'),
            count('Affiliations at once (N2)', 'max-affiliations', 'No limit'),
            count('Group calls at once (N6)', 'max-calls', 'No limit'),
          ),
          h(
            'div.fields',
            ids('Affiliated at log-on to', 'implicit-affiliations', 'Membership is set in each group.'),
            h(
              'div.field',
              { role: 'group', 'aria-label': 'Barred group calls' },
              h('span', 'Barred group calls'),
              keywords('barred-calls', ['prearranged', 'chat']),
            ),
          ),
        ),
        h('details.panel.more', h('summary', 'Other permissions'), keywords('allow', OTHERS)),
      ];
    },
  });
}
