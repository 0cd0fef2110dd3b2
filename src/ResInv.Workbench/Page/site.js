// Fields for the values of the site file.

import { edit } from "./api.js";
import { textField } from "./controls.js";
import { h } from "./dom.js";
import { store } from "./store.js";

/**
 * One of the site's tables, or all of one name.
 * @param {Entry} entry
 * @param {string} name
 * @returns {Table[]}
 */
export function tablesOf(entry, name) {
  return /** @type {Table[]} */ ([entry.site?.values[name] ?? []].flat());
}

/**
 * Saves values. Those that the site refuses wait, and go with the next: one may be valid only beside another.
 * @param {string} id
 * @param {SiteChange[]} changes
 */
export async function saveSite(id, changes) {
  store.waiting.set(id, changes);
  const sent = [...store.waiting];
  const answer = await edit({ op: "site", changes: sent.flatMap(([, waiting]) => waiting) }, id);
  const error = store.errors.get(id);
  for (const [other, waiting] of sent) {
    store.errors.delete(other);
    if (answer === null || store.waiting.get(other) !== waiting) continue;
    store.waiting.delete(other);
    if (other !== id) store.drafts.delete(other);
  }
  if (error) {
    const blamed = sent.find(([, waiting]) => error.includes(`'${waiting[0].key}'`));
    store.errors.set(blamed?.[0] ?? id, error);
  }
  return answer;
}

/**
 * The ends of a range as it is typed: "1.8 to 2.2", or with a dash.
 * @param {string} text
 */
export function numbersIn(text) {
  return text.split(/\s+to\s+|\s*–\s*|(?<=\d)\s*-\s*(?=\d)/);
}

/**
 * A field for a number or a range.
 * @param {Entry} entry
 * @param {SiteChange} place
 * @param {string} label
 * @param {{placeholder?: string, hint?: string, save?: (id: string, change: SiteChange) => Promise<unknown>}} more
 */
export function siteField(entry, place, label, { placeholder, hint, save } = {}) {
  const id = ["site", place.table, place.index, place.key].filter((part) => part !== undefined).join("-");
  const parts = [tablesOf(entry, place.table ?? "")[place.index ?? 0]?.[place.key] ?? []].flat();
  if (!parts.every((part) => typeof part === "number")) {
    const picks = parts.every(Array.isArray) ? `${parts.length} picks` : "as in the site file";
    return h("div", { id: `${id}-field`, class: "field" }, h("span", {}, label), h("span", { class: "muted" }, picks));
  }
  const saveText = (/** @type {string} */ text) => {
    const change = { ...place, numbers: numbersIn(text) };
    return save ? save(id, change) : saveSite(id, [change]);
  };
  return textField({ id, label, placeholder, hint, value: parts.join(" to "), save: saveText });
}
