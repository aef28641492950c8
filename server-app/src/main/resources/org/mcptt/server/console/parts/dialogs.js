// Modal dialogs, and the line that reports what was done.
/** @import { Child } from '../core/dom.js' */
import { asError } from '../core/api.js';
import { formValues, h } from '../core/dom.js';
import { reload } from '../core/route.js';
import { button, notice } from './basics.js';

const TOAST_MS = 6000;

export const toasts = h('div.toasts', { role: 'status' });

/** @param {string} text */
export function toast(text) {
  const line = h('p', text);
  toasts.append(line);
  setTimeout(() => line.remove(), TOAST_MS);
}

/**
 * The browser keeps the focus within it, closes it on Escape, and then gives the focus back.
 * @param {string} title
 * @param {...Child} content
 */
export function openDialog(title, ...content) {
  const dialog = /** @type {HTMLDialogElement} */ (h('dialog', { 'aria-label': title }, h('h2', title), content));
  dialog.addEventListener('close', () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

export function closeDialogs() {
  document.querySelectorAll('dialog').forEach((dialog) => dialog.close());
}

/**
 * A form that is sent once at a time, and shows why that failed above its buttons.
 * @param {Child} content
 * @param {Child} buttons
 * @param {(values: Record<string, string>) => Promise<unknown>} submit
 */
export function form(content, buttons, submit) {
  const problem = h('div.problem');
  const element = h('form.form', { onsubmit }, content, h('footer', problem, h('div.actions', buttons)));

  /** @param {Event} event */
  async function onsubmit(event) {
    event.preventDefault();
    if (element.ariaBusy !== 'true') {
      element.ariaBusy = 'true';
      problem.replaceChildren();
      try {
        await submit(formValues(event));
      } catch (failure) {
        problem.replaceChildren(notice('bad', asError(failure).message));
        if (!element.isConnected) {
          toast(asError(failure).message);
        }
      }
      element.ariaBusy = 'false';
    }
  }

  return element;
}

/** @type {(text: string, look?: string) => HTMLElement} */
export function submitButton(text, look = 'primary') {
  return h(`button.button.${look}`, { type: 'submit' }, text);
}

/**
 * Asks before it acts. The focus starts on the first field, or else on the button that does nothing.
 * @param {{title: string, content: Child, verb: string, look?: string, done: string,
 *   act: (values: Record<string, string>) => Promise<unknown>}} question
 */
export function ask({ title, content, verb, look = 'danger', done, act }) {
  const dialog = openDialog(
    title,
    form(
      typeof content === 'string' ? h('p', content) : content,
      [button('Go back', () => dialog.close()), submitButton(verb, look)],
      async (values) => {
        await act(values).finally(reload);
        dialog.close();
        toast(done);
      },
    ),
  );
}
