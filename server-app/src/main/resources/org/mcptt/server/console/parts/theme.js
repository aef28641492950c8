// Light or dark: as the system has it, unless the user has chosen.

const THEMES = ['system', 'light', 'dark'];

/**
 * A choice that this browser keeps. Where storage is forbidden, it lasts as long as the page.
 * @param {string} name
 * @param {string} usual
 */
export function preference(name, usual) {
  let value = usual;
  try {
    value = localStorage.getItem(name) ?? usual;
  } catch {
    // The usual value stands.
  }
  return {
    get: () => value,
    /** @param {string} chosen */
    set(chosen) {
      value = chosen;
      try {
        localStorage.setItem(name, chosen);
      } catch {
        // It is kept in memory.
      }
    },
  };
}

export const theme = preference('theme', 'system');

export function applyTheme() {
  document.documentElement.dataset.theme = theme.get();
}

export function nextTheme() {
  theme.set(THEMES[(THEMES.indexOf(theme.get()) + 1) % THEMES.length]);
  applyTheme();
}
