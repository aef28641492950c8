// The console's sections, in the order of the menu.
/** @import { Role } from '../core/types.js' */
/** @import { IconName } from './icons.js' */
import { may } from '../core/api.js';

/** @type {{path: string, title: string, icon: IconName, letter: string, role: Role}[]} */
const SECTIONS = [
  { path: '', title: 'Overview', icon: 'overview', letter: 'o', role: 'viewer' },
  { path: 'calls', title: 'Calls', icon: 'calls', letter: 'c', role: 'viewer' },
  { path: 'refusals', title: 'Refusals', icon: 'refusals', letter: 'r', role: 'viewer' },
  { path: 'users', title: 'Users', icon: 'users', letter: 'u', role: 'viewer' },
  { path: 'groups', title: 'Groups', icon: 'groups', letter: 'g', role: 'viewer' },
  { path: 'aliases', title: 'Aliases', icon: 'aliases', letter: 'f', role: 'viewer' },
  { path: 'audit', title: 'Audit', icon: 'audit', letter: 'a', role: 'viewer' },
  { path: 'provisioning', title: 'Import, export', icon: 'provisioning', letter: 'i', role: 'viewer' },
  { path: 'accounts', title: 'Accounts', icon: 'accounts', letter: 'k', role: 'administrator' },
];

/** Those that the user's role may see. */
export function sections() {
  return SECTIONS.filter((section) => may(section.role));
}
