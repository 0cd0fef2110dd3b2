// Fields for an entry's settings. They come from the jobs' own declarations, so a new setting needs nothing here.

import { edit } from "./api.js";
import { choiceField, fileField, switchField, textField } from "./controls.js";
import { h } from "./dom.js";
import { store } from "./store.js";

/**
 * Plainer words for the few that matter most: a label, a placeholder and a hint.
 * @type {Record<string, [string, string?, string?]>}
 */
const WORDS = {
  error: ["Reading error", "automatic", "A fraction: 0.03 is 3 %. A larger one gives a smoother model."],
  lambda: ["Smoothing weight λ", "automatic"],
  robust: ["Resist outliers", "", ""],
  blocky: ["Sharp boundaries", "", ""],
  layers: ["Number of layers", "none", "Seeks this many layers, with free boundaries."],
  "vertical-weight": ["Vertical smoothing", "automatic", "Below 1 favours layers; above 1, steep structures."],
  depth: ["Depth (m)", "automatic", ""],
  "cell-size": ["Cell width (m)", "automatic"],
  spacing: ["Electrode spacing (m)", "as in the file", ""],
  electrodes: ["Positions", "", "A table of x, y and z, one row for each electrode."],
  topography: ["Topography", "", "A table of x and z, XYZ points or an elevation grid."],
  "drop-electrodes": ["Electrodes left out", "such as 12,31", ""],
  azimuth: ["Line's azimuth (°)", "from north", "The direction in which the line runs, clockwise from north."],
  "no-qc": ["No quality control"],
  doi: ["Depth of investigation"],
};

/**
 * @param {Entry} entry
 * @param {string} name
 * @param {string} place Tells the field from another of the same setting.
 */
export function settingField(entry, name, place = "set") {
  const setting = entry.settings.find((candidate) => candidate.name === name);
  if (!setting) return null;
  const id = `${place}-${name}`;
  const [label, placeholder, hint] = WORDS[name] ?? [name[0].toUpperCase() + name.slice(1).replaceAll("-", " ")];
  const save = (/** @type {string} */ text) => edit({ op: "set", name, text }, id);
  const field = { id, label, placeholder, hint: hint ?? setting.help, value: setting.value, save };
  switch (setting.kind) {
    case "switch":
      return switchField(field);
    case "file":
      return fileField(field, store.state?.unused ?? []);
    case "choice":
      return choiceField(field, [["", "default"], ...setting.choices.map((choice) => /** @type {[string, string]} */ ([choice, choice]))]);
    default:
      return textField(field);
  }
}

/**
 * The other settings of some topics, folded away.
 * @param {Entry} entry
 * @param {string} id
 * @param {(setting: Setting) => boolean} belongs
 */
export function moreSettings(entry, id, belongs) {
  const settings = entry.settings.filter((setting) => setting.inEffect && belongs(setting));
  const topics = [...new Set(settings.map((setting) => setting.topic))];
  const fieldsOf = (/** @type {string} */ topic) => settings.filter((s) => s.topic === topic).map(({ name }) => settingField(entry, name));
  return h(
    "details",
    { id },
    h("summary", {}, "More settings"),
    topics.map((topic) => h("div", { class: "item" }, h("h3", {}, topic), fieldsOf(topic))),
  );
}

/**
 * A message, with a field for each setting that it names.
 * @param {Entry} entry
 * @param {Question} question
 * @param {string} place
 */
export function ask(entry, question, place) {
  const text = question.text.replace(/^[a-z](?=[a-z]+ )/, (letter) => letter.toUpperCase());
  return h(
    "div",
    { class: "warning" },
    h("p", {}, text),
    question.settings.map((name) => settingField(entry, name, place)),
  );
}
