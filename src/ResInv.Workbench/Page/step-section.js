// Step 2: the model, how far to trust it, and the settings that shape it.

import { edit } from "./api.js";
import { card, fileField, picker } from "./controls.js";
import { h } from "./dom.js";
import { drawingTools, knownGround, pickOn } from "./known-ground.js";
import { counted } from "./numbers.js";
import { pseudosection } from "./pseudosection.js";
import { main, second, showComparison, showResistivity } from "./section-plot.js";
import { ask, moreSettings, settingField } from "./settings.js";
import { DATA_TOPICS } from "./step-data.js";
import { look, store, view } from "./store.js";

const FEW = ["method", "blocky", "robust", "layers", "error", "vertical-weight", "depth"];

/**
 * @param {State} state
 * @param {Entry} entry
 */
export function sectionStep(state, entry) {
  const { section } = store;
  pseudosection.hide();
  if (section) {
    showResistivity(entry, section, [drawingTools(section), !store.tool && section.before && comparing()], pickOn(section));
    showComparison(section);
  } else {
    main.hide();
    second.hide();
  }

  const isOther = (/** @type {Setting} */ { name, topic }) =>
    ![...DATA_TOPICS, "Anisotropy", "Storage"].includes(topic) && !FEW.includes(name);
  const side = [
    card(
      "inversion",
      "Inversion",
      FEW.map((name) => settingField(entry, name)),
      moreSettings(entry, "more-inversion", isOther),
    ),
    anisotropy(state, entry),
    knownGround(entry),
  ];
  return { top: [entry.fit && doubts(entry, entry.fit)], side };
}

function comparing() {
  /** @type {[string, string][]} */
  const options = [
    ["", "No comparison"],
    ["before", "With the run before"],
    ["change", "Change since before"],
  ];
  return picker("Compare", view.compare, options, (compare) => look({ compare }));
}

/**
 * @param {Entry} entry
 * @param {Fit} fit
 */
function doubts(entry, { reasons, warnings }) {
  const more = h(
    "details",
    { id: "warnings" },
    h("summary", {}, counted(warnings.length, "warning")),
    warnings.map((one, n) => ask(entry, one, `warning${n}`)),
  );
  const parts = [reasons.map((reason, n) => ask(entry, reason, `reason${n}`)), warnings.length > 0 && more];
  return reasons.length + warnings.length > 0 && h("div", { id: "doubts", class: "card" }, parts);
}

/**
 * @param {State} state
 * @param {Entry} entry
 */
function anisotropy(state, entry) {
  const id = "square";
  const save = async (/** @type {string} */ file) => {
    const answer = await edit({ op: "square", file: file || null }, id);
    if (answer) look({ compare: view.compare || "change" });
    return answer;
  };
  const hint = entry.square ? "" : "In fractured or bedded rock, a square sounding corrects the line.";
  return card(
    "anisotropy",
    "Anisotropy",
    fileField({ id, label: "Square sounding", value: entry.square ?? "", hint, save }, [...state.squares, ...state.unused]),
    entry.square && [
      settingField(entry, "azimuth"),
      h(
        "ul",
        { id: "fabric" },
        entry.fit?.findings.map((finding) => h("li", {}, finding)),
      ),
    ],
    moreSettings(entry, "more-anisotropy", ({ name, topic }) => topic === "Anisotropy" && !(entry.square && name === "azimuth")),
  );
}
