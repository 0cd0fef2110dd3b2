// Step 1: the readings, what the checks find in them, and what the reader asks.

import { edit } from "./api.js";
import { button, card, refusal } from "./controls.js";
import { h } from "./dom.js";
import { unusedFiles } from "./files.js";
import { counted } from "./numbers.js";
import { pseudosection, showReadings, toggle } from "./pseudosection.js";
import { main, second, showResistivity } from "./section-plot.js";
import { ask, moreSettings, settingField } from "./settings.js";
import { store } from "./store.js";

export const DATA_TOPICS = ["Reading the survey", "Quality control"];
const GEOMETRY = ["spacing", "topography", "electrodes"];

/**
 * @param {State} state
 * @param {Entry} entry
 */
export function dataStep(state, entry) {
  const { readings, section } = store;
  const plotted = readings && "plot" in readings ? readings : null;
  if (plotted) showReadings(plotted);
  else pseudosection.hide();
  if (section) showResistivity(entry, section);
  else main.hide();
  second.hide();

  const isOwn = (/** @type {Setting} */ { name, topic }) => DATA_TOPICS.includes(topic) && ![...GEOMETRY, "drop-electrodes"].includes(name);
  const side = [
    card(
      "file",
      entry.file,
      readings?.summary && h("p", {}, readings.summary),
      readings?.notes?.map((note) => h("p", { class: "hint" }, note)),
      readings?.questions.map((question, n) => ask(entry, question, `note${n}`)),
    ),
    card(
      "quality",
      "Quality",
      h(
        "ul",
        {},
        readings?.findings.map((finding) => h("li", {}, finding)),
      ),
      entry.fit?.reasons.map((reason, n) => ask(entry, reason, `reason${n}`)),
      plotted && leftOut(entry, plotted),
    ),
    card(
      "geometry",
      "Geometry",
      GEOMETRY.map((name) => settingField(entry, name)),
      moreSettings(entry, "more-data", isOwn),
    ),
    card(
      "folder",
      "Project",
      state.unused.length > 0 &&
        h("details", { id: "unused" }, h("summary", {}, `${counted(state.unused.length, "other file")} in the folder`), unusedFiles(state)),
      h(
        "div",
        {},
        button("Take this survey out of the project", () => edit({ op: "remove" }, "remove"), { class: "quiet" }),
      ),
      refusal("remove"),
    ),
  ];
  return { top: [], side };
}

/**
 * @param {Entry} entry
 * @param {Readings} readings
 */
function leftOut(entry, readings) {
  const tiles = [...readings.reasons.keys()].filter((tile) => readings.reasons[tile] === "excluded");
  const suspects = readings.suspects.filter((number) => !readings.dropped.includes(number));
  return [
    h(
      "div",
      { id: "left-out", class: "row" },
      suspects.length > 0 && button(`Leave out suspect electrode ${suspects.join(", ")}`, () => toggle(readings, [], suspects)),
      tiles.length > 0 && button(`Take back ${counted(tiles.length, "reading")}`, () => toggle(readings, tiles, [])),
    ),
    settingField(entry, "drop-electrodes"),
  ];
}
