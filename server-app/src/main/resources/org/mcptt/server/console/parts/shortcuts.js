// Keys that work on every page.
import { control, h } from '../core/dom.js';
import { button } from './basics.js';
import { openDialog } from './dialogs.js';
import { openSearch } from './search.js';
import { sections } from './sections.js';
import { preference } from './theme.js';

const SEQUENCE_MS = 1500;

// Speech input can type single letters by accident, so they can be turned off (WCAG 2.1.4).
const shortcuts = preference('shortcuts', 'on');

/** @param {() => boolean} signedIn */
export function listenForShortcuts(signedIn) {
  let goPressedAt = -Infinity;
  document.addEventListener('keydown', (event) => {
    const taken =
      event.ctrlKey || event.metaKey || event.altKey || control(event).closest('input, textarea, select, dialog');
    if (taken || !signedIn() || shortcuts.get() !== 'on') {
      return;
    }
    const section = sections().find(({ letter }) => letter === event.key);
    const going = event.timeStamp - goPressedAt < SEQUENCE_MS;
    goPressedAt = event.key === 'g' && !going ? event.timeStamp : -Infinity;
    if (going && section) {
      location.hash = `#/${section.path}`;
    } else if (event.key === '/') {
      event.preventDefault();
      openSearch();
    } else if (event.key === '?') {
      openShortcuts();
    }
  });
}

export function openShortcuts() {
  const keys = [
    ['/', 'Find a user or group'],
    ...sections().map(({ letter, title }) => [`g ${letter}`, title]),
    ['↑ ↓', 'Step through a ladder'],
    ['Esc', 'Close a dialog'],
    ['?', 'This list'],
  ];
  const dialog = openDialog(
    'Keyboard shortcuts',
    h(
      'dl.keys',
      keys.map(([pressed, meaning]) => [
        h(
          'dt',
          pressed.split(' ').map((key) => h('kbd', key)),
        ),
        h('dd', meaning),
      ]),
    ),
    h(
      'footer.spread',
      h(
        'label.check',
        h('input', {
          type: 'checkbox',
          checked: shortcuts.get() === 'on',
          onchange: (event) => shortcuts.set(control(event).checked ? 'on' : 'off'),
        }),
        'Use shortcuts',
      ),
      button('Close', () => dialog.close(), { autofocus: true }),
    ),
  );
}
