// Builds elements, and brings the page in line with them. Text only ever becomes a text node, never markup.

const HANDLERS = /** @type {const} */ (["onclick", "oninput", "onchange", "onkeydown"]);

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, unknown>} attributes A function is a handler; false and null leave the attribute out.
 * @param {Child[]} children
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  element.append(...nodesOf(children));
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function" || name === "value" || name === "checked") {
      Reflect.set(element, name, value);
    } else if (value !== false && value != null) {
      element.setAttribute(name, value === true ? "" : String(value));
    }
  }
  return element;
}

/** @param {string} selector */
export function find(selector) {
  return /** @type {HTMLElement} */ (document.querySelector(selector));
}

/**
 * Gives an element these children. Those that it has already are kept, and with them the focus, the caret and an open list.
 * @param {Node} parent
 * @param {Child[]} children
 */
export function fill(parent, ...children) {
  const wanted = nodesOf(children);
  const ids = new Set(wanted.map(idOf));
  let old = parent.firstChild;
  for (const node of wanted) {
    const id = idOf(node);
    const comesLater = id !== "" && [...parent.childNodes].some((child) => idOf(child) === id);
    while (old && idOf(old) !== id && (comesLater || (idOf(old) !== "" && !ids.has(idOf(old))))) {
      old = drop(old);
    }
    if (old && old.nodeName === node.nodeName && idOf(old) === id) {
      update(old, node);
      old = old.nextSibling;
    } else {
      parent.insertBefore(node, old);
    }
  }
  while (old) {
    old = drop(old);
  }
}

/** @param {ChildNode} node */
function drop(node) {
  const next = node.nextSibling;
  node.remove();
  return next;
}

/**
 * @param {Node} old
 * @param {Node} node
 */
function update(old, node) {
  if (!(old instanceof HTMLElement && node instanceof HTMLElement)) {
    if (old.nodeValue !== node.nodeValue) old.nodeValue = node.nodeValue;
    return;
  }
  for (const name of new Set([...old.getAttributeNames(), ...node.getAttributeNames()])) {
    const value = node.getAttribute(name);
    if (name === "open" || value === old.getAttribute(name)) continue;
    if (value === null) old.removeAttribute(name);
    else old.setAttribute(name, value);
  }
  for (const name of HANDLERS) Reflect.set(old, name, node[name]);

  // Read before the options move, which changes a list's value.
  const state = ["value", "checked"].map((name) => [name, Reflect.get(node, name)]);
  fill(old, ...node.childNodes);
  if (old.matches("input, select, textarea")) {
    for (const [name, value] of state) {
      if (Reflect.get(old, name) !== value) Reflect.set(old, name, value);
    }
  }
}

/** @param {Node} node */
function idOf(node) {
  return node instanceof Element ? node.id : "";
}

/**
 * @param {Child[]} children
 * @returns {Node[]}
 */
function nodesOf(children) {
  return children.flatMap((child) => {
    if (Array.isArray(child)) return nodesOf(child);
    if (!child) return [];
    return typeof child === "string" ? [document.createTextNode(child)] : [child];
  });
}
