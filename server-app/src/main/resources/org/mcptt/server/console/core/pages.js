// Which page a route shows, and who may see it.
/** @import { Page, Route } from './route.js' */
/** @import { Role } from './types.js' */
import { accountsPage, passwordPage } from '../pages/accounts.js';
import { aliasesPage } from '../pages/aliases.js';
import { auditPage, changesPage } from '../pages/audit.js';
import { callPage } from '../pages/call.js';
import { callsPage } from '../pages/calls.js';
import { groupFormPage } from '../pages/group-form.js';
import { groupPage, groupsPage } from '../pages/groups.js';
import { ladderPage } from '../pages/ladder.js';
import { overviewPage } from '../pages/overview.js';
import { provisioningPage } from '../pages/provisioning.js';
import { refusalsPage } from '../pages/refusals.js';
import { userFormPage } from '../pages/user-form.js';
import { userPage } from '../pages/user.js';
import { usersPage } from '../pages/users.js';
import { heading, notice } from '../parts/basics.js';
import { may } from './api.js';

/** @type {[RegExp, (route: Route) => Page, Role][]} */
const PAGES = [
  [/^$/, overviewPage, 'viewer'],
  [/^calls$/, callsPage, 'viewer'],
  [/^calls\/[^/]+$/, callPage, 'viewer'],
  [/^(calls|refusals)\/[^/]+\/ladder$/, ladderPage, 'viewer'],
  [/^refusals$/, refusalsPage, 'viewer'],
  [/^users$/, usersPage, 'viewer'],
  [/^users\/(new|[^/]+\/edit)$/, userFormPage, 'administrator'],
  [/^users\/[^/]+$/, userPage, 'viewer'],
  [/^groups$/, groupsPage, 'viewer'],
  [/^groups\/(new|[^/]+\/edit)$/, groupFormPage, 'administrator'],
  [/^groups\/[^/]+$/, groupPage, 'viewer'],
  [/^aliases$/, aliasesPage, 'viewer'],
  [/^audit$/, auditPage, 'viewer'],
  [/^audit\/changes$/, changesPage, 'operator'],
  [/^provisioning$/, provisioningPage, 'viewer'],
  [/^accounts$/, accountsPage, 'administrator'],
  [/^password$/, passwordPage, 'viewer'],
];

/** @param {Route} route */
export function pageAt(route) {
  const found = PAGES.find(([pattern]) => pattern.test(route.path));
  if (!found) {
    return message('No such page', 'The console has no page at this address.');
  }
  const [, page, role] = found;
  return may(role) ? page(route) : message('Not for your role', `This page needs the role of ${role}.`);
}

/** @type {(title: string, text: string) => Page} */
function message(title, text) {
  return { title, load: async () => () => [heading(title), notice('warn', text)] };
}
