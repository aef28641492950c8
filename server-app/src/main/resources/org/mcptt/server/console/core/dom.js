// Builds elements, and brings those on screen up to date. A string only ever becomes a text node or an attribute.

/** @typedef {Node | string | number | boolean | null | undefined | Children} Child */
/** @typedef {{[index: number]: Child, length: number}} Children */
/**
 * Attributes, and handlers under names that start with "on". `key` tells an element from its siblings.
 * @typedef {{onclick?: (event: MouseEvent) => unknown, onkeydown?: (event: KeyboardEvent) => unknown,
 *   oninput?: (event: Event) => unknown, onchange?: (event: Event) => unknown, onsubmit?: (event: Event) => unknown,
 *   [name: string]: unknown}} Props
 */

/** @type {WeakMap<EventTarget, Map<string, (event: Event) => unknown>>} */
const handlers = new WeakMap();

/**
 * An HTML element, as in `h('a.quiet', {href}, 'Text')`.
 * @param {string} tag with its classes after dots
 * @param {...(Child | Props)} parts
 */
export function h(tag, ...parts) {
  const [name, ...classes] = tag.split('.');
  return fill(document.createElement(name), classes, parts);
}

/**
 * An SVG element.
 * @param {string} tag
 * @param {...(Child | Props)} parts
 */
export function svg(tag, ...parts) {
  const [name, ...classes] = tag.split('.');
  return fill(document.createElementNS('http://www.w3.org/2000/svg', name), classes, parts);
}

/**
 * @template {Element} E
 * @param {E} element
 * @param {string[]} classes
 * @param {(Child | Props)[]} parts
 */
function fill(element, classes, parts) {
  classes.filter(Boolean).forEach((name) => element.classList.add(name));
  for (const part of parts) {
    if (part && Object.getPrototypeOf(part) === Object.prototype) {
      Object.entries(part).forEach(([name, value]) => set(element, name, value));
    } else {
      nodes(/** @type {Child} */ (part)).forEach((node) => element.append(node));
    }
  }
  return element;
}

/** @type {(element: Element, name: string, value: unknown) => void} */
function set(element, name, value) {
  if (typeof value === 'function') {
    const own = handlers.get(element) ?? new Map();
    handlers.set(element, own.set(name.slice('on'.length), value));
    element.addEventListener(name.slice('on'.length), dispatch);
  } else if (value !== null && value !== undefined && value !== false) {
    element.setAttribute(name === 'key' ? 'data-key' : name, value === true ? '' : String(value));
  }
}

/** @param {Event} event */
function dispatch(event) {
  if (event.currentTarget) {
    handlers.get(event.currentTarget)?.get(event.type)?.(event);
  }
}

/** @type {(child: Child) => Node[]} */
function nodes(child) {
  if (Array.isArray(child)) {
    return child.flatMap(nodes);
  }
  if (child instanceof Node) {
    return [child];
  }
  return typeof child === 'number' || (typeof child === 'string' && child) ? [new Text(String(child))] : [];
}

/**
 * Gives an element new content. What has not changed is not touched, so focus, scroll, selection and typing stay.
 * @param {Element} parent
 * @param {Child} content
 */
export function patch(parent, content) {
  const focused = document.activeElement;
  const hadFocus = parent.contains(focused);
  reconcile(parent, nodes(content));
  if (hadFocus && document.activeElement !== focused) {
    const heir = focused?.isConnected ? focused : document.getElementById('main');
    /** @type {HTMLElement | null} */ (heir)?.focus({ preventScroll: true });
  }
}

/** @param {Node} node */
function kindOf(node) {
  return node instanceof Element
    ? `${node.nodeName} ${node.getAttribute('data-key') ?? node.getAttribute('name') ?? node.classList[0]}`
    : node.nodeName;
}

/** @type {(parent: Element, wanted: Node[]) => void} */
function reconcile(parent, wanted) {
  const spare = Map.groupBy([...parent.childNodes].reverse(), kindOf);
  const result = wanted.map((node) => {
    const old = spare.get(kindOf(node))?.pop();
    return old ? update(old, node) : node;
  });
  spare.forEach((unused) => unused.forEach((node) => node.remove()));
  let next = parent.firstChild;
  for (const node of result) {
    if (next && node === next) {
      next = next.nextSibling;
    } else {
      parent.insertBefore(node, next);
    }
  }
}

/** @type {(old: Node, fresh: Node) => Node} */
function update(old, fresh) {
  if (old === fresh) {
    return old;
  }
  if (old instanceof Element && fresh instanceof Element) {
    updateControl(old, fresh);
    updateAttributes(old, fresh);
    const own = handlers.get(fresh) ?? new Map();
    handlers.set(old, own);
    own.forEach((_, type) => old.addEventListener(type, dispatch));
    // Typing fills a <datalist>, and no page knows with what.
    if (!(old instanceof HTMLDataListElement)) {
      reconcile(old, [...fresh.childNodes]);
    }
  } else if (old.nodeValue !== fresh.nodeValue) {
    old.nodeValue = fresh.nodeValue;
  }
  return old;
}

/**
 * A control takes a new value only if the page has changed it, and the user is not typing there.
 * @type {(old: Element, fresh: Element) => void}
 */
function updateControl(old, fresh) {
  if (old instanceof HTMLInputElement && fresh instanceof HTMLInputElement) {
    if (old.defaultValue !== fresh.defaultValue && old !== document.activeElement) {
      old.value = fresh.defaultValue;
    }
    if (old.defaultChecked !== fresh.defaultChecked) {
      old.checked = fresh.defaultChecked;
    }
  } else if (old instanceof HTMLOptionElement && fresh instanceof HTMLOptionElement) {
    if (fresh.defaultSelected && !old.defaultSelected) {
      old.selected = true;
    }
  }
}

/** @type {(old: Element, fresh: Element) => void} */
function updateAttributes(old, fresh) {
  for (const name of old.getAttributeNames()) {
    // It is the user who opens a <details>.
    if (!fresh.hasAttribute(name) && name !== 'open') {
      old.removeAttribute(name);
    }
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value) {
      old.setAttribute(name, value);
    }
  }
}

/**
 * The control that an event came from.
 * @param {Event} event
 */
export function control(event) {
  return /** @type {HTMLInputElement} */ (event.target);
}

/**
 * The texts in the form that handles an event, by the names of their controls.
 * @param {Event} event
 * @returns {Record<string, string>}
 */
export function formValues(event) {
  const data = new FormData(/** @type {HTMLFormElement} */ (event.currentTarget));
  return Object.fromEntries([...data].map(([name, value]) => [name, String(value)]));
}
