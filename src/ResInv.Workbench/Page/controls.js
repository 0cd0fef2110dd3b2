// Cards, buttons and fields. A field saves when it is left, and shows a refusal right below itself.

import { attempt, upload } from "./api.js";
import { h } from "./dom.js";
import { repaint, store } from "./store.js";

/** Stands in a list of files for one that is not in the folder yet. */
const BROWSE = "/browse";

/**
 * @typedef {object} Field
 * @property {string} id
 * @property {string} label
 * @property {string} value
 * @property {(text: string) => Promise<unknown>} save Gives null if it was refused.
 * @property {string} [hint]
 * @property {string} [placeholder]
 */

/**
 * @param {string} id
 * @param {string} title
 * @param {Child[]} children
 */
export function card(id, title, ...children) {
  return h("section", { id, class: "card" }, h("h2", {}, title), children);
}

/**
 * @param {string} text
 * @param {() => unknown} onclick
 * @param {Record<string, unknown>} more
 */
export function button(text, onclick, more = {}) {
  return h("button", { type: "button", onclick: () => void onclick(), ...more }, text);
}

/** @param {string} id */
export function refusal(id) {
  return store.errors.has(id) && h("p", { id: `${id}-error`, class: "error", role: "alert" }, store.errors.get(id));
}

/** @param {string | null} verdict */
export function verdictBadge(verdict) {
  return verdict && h("span", { class: `verdict ${verdict}` }, verdict);
}

/**
 * An input without its label.
 * @param {Omit<Field, "label">} field
 * @param {Record<string, unknown>} more
 */
export function textInput(field, more = {}) {
  const { id, placeholder } = field;
  const oninput = (/** @type {Event} */ event) => store.drafts.set(id, typedIn(event));
  return h("input", { type: "text", placeholder, autocomplete: "off", oninput, ...shared(field), ...more });
}

/** @param {Field} field */
export function textField(field) {
  return row(field, textInput(field));
}

/**
 * @param {Field} field
 * @param {[string, string][]} options Each a value and its label.
 */
export function choiceField(field, options, kind = "") {
  return row(field, h("select", shared(field), optionsOf(options)), kind);
}

/** @param {Field} field Its value is "true" or "false". */
export function switchField(field) {
  const onchange = (/** @type {Event} */ event) => commit(field, String(/** @type {HTMLInputElement} */ (event.target).checked));
  const box = h("input", { ...shared(field), type: "checkbox", value: "on", checked: shown(field) === "true", onchange });
  return h("div", { id: `${field.id}-field`, class: "field switch" }, box, h("label", { for: field.id }, field.label), notes(field));
}

/**
 * A choice among the folder's files, or of one from elsewhere, which is then copied in. An empty value is none.
 * @param {Field} field
 * @param {string[]} files
 */
export function fileField(field, files) {
  const save = async (/** @type {string} */ name) => {
    if (name !== BROWSE) return field.save(name);
    store.drafts.delete(field.id);
    repaint();
    const [file] = await browse();
    const kept = file && (await attempt(field.id, () => upload(file)));
    return kept ? field.save(kept) : null;
  };
  const names = [...new Set([field.value, ...files])].filter(Boolean);
  /** @type {[string, string][]} */
  const options = names.map((name) => [name, name]);
  return choiceField({ ...field, save }, [["", "None"], ...options, [BROWSE, "Another file…"]], "wide");
}

/**
 * A small list that changes only the view.
 * @param {string} label
 * @param {string} value
 * @param {[string, string][]} options
 * @param {(value: string) => void} choose
 */
export function picker(label, value, options, choose) {
  const onchange = (/** @type {Event} */ event) => choose(typedIn(event));
  return h("select", { id: label.toLowerCase().replaceAll(" ", "-"), "aria-label": label, value, onchange }, optionsOf(options));
}

/**
 * Opens the system's dialogue for files.
 * @returns {Promise<File[]>}
 */
export function browse(multiple = false) {
  return new Promise((resolve) => {
    const input = h("input", { type: "file", multiple });
    input.onchange = () => resolve([...(input.files ?? [])]);
    input.oncancel = () => resolve([]);
    input.click();
  });
}

/** @param {Event} event */
export function typedIn(event) {
  return /** @type {HTMLInputElement} */ (event.target).value;
}

/** @param {[string, string][]} options */
function optionsOf(options) {
  return options.map(([value, label]) => {
    const option = h("option", {}, label);
    option.setAttribute("value", value);
    return option;
  });
}

/** @param {Omit<Field, "label">} field */
function shown(field) {
  return store.drafts.get(field.id) ?? field.value;
}

/** @param {Omit<Field, "label">} field */
function shared(field) {
  const { id } = field;
  return {
    id,
    value: shown(field),
    "aria-invalid": store.errors.has(id) && "true",
    "aria-describedby": store.errors.has(id) ? `${id}-error` : Boolean(field.hint) && `${id}-hint`,
    onchange: (/** @type {Event} */ event) => void commit(field, typedIn(event)),
  };
}

/**
 * What was refused stays in its field, to be mended.
 * @param {Omit<Field, "label">} field
 * @param {string} text
 */
async function commit(field, text) {
  store.drafts.set(field.id, text);
  if ((await field.save(text)) !== null && store.drafts.get(field.id) === text) store.drafts.delete(field.id);
  repaint();
}

/** @param {Field} field */
function notes({ id, hint }) {
  return [hint && h("span", { id: `${id}-hint`, class: "hint" }, hint), refusal(id)];
}

/**
 * @param {Field} field
 * @param {HTMLElement} control
 */
function row(field, control, kind = "") {
  return h("div", { id: `${field.id}-field`, class: `field ${kind}` }, h("label", { for: field.id }, field.label), control, notes(field));
}
