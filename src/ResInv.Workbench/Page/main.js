// Starts the page, and paints it from the store whenever that changes.

import { fetchPlots, follow, travel } from "./api.js";
import { fill, find, h } from "./dom.js";
import { acceptDrops, mending, welcome } from "./files.js";
import { header, notice, status } from "./frame.js";
import { take } from "./known-ground.js";
import { pseudosection } from "./pseudosection.js";
import { main, second } from "./section-plot.js";
import { settingField } from "./settings.js";
import { dataStep } from "./step-data.js";
import { deliverStep } from "./step-deliver.js";
import { sectionStep } from "./step-section.js";
import { waterStep } from "./step-water.js";
import { look, paintWith, repaint, store, view } from "./store.js";

/** @type {Record<string, (state: State, entry: Entry) => {top: Child[], side: Child[]}>} */
const STEPS = { data: dataStep, section: sectionStep, water: waterStep, deliver: deliverStep };

let painted = "";

function paint() {
  const { state } = store;
  if (state && !state.broken && !state.entries.includes(view.entry) && view.entry !== (state.entries[0] ?? "")) {
    look({ entry: state.entries[0] ?? "" });
    return;
  }
  follow();
  fill(find("#notice"), notice());
  if (!state) return;
  fetchPlots();
  document.title = `${view.entry || state.title} – ResInvGpu`;
  fill(find("#header"), header(state));

  const entry = state.entry?.name === view.entry ? state.entry : null;
  const { top, side } = entry ? (STEPS[view.step] ?? dataStep)(state, entry) : withoutEntry(state);
  fill(find("#status"), entry && status(entry));
  fill(find("#top"), entry?.question && failure(entry, entry.question), top);
  fill(find("#side"), side);
  if (painted !== view.step) find("#side").scrollTop = 0;
  painted = view.step;
}

/** @param {State} state */
function withoutEntry(state) {
  for (const plot of [pseudosection, main, second]) plot.hide();
  return { top: [state.broken ? mending(state.broken) : state.entries.length === 0 && welcome(state)], side: [] };
}

/**
 * Why the run stopped, with the settings that would mend it.
 * @param {Entry} entry
 * @param {Question} question
 */
function failure(entry, { text, settings }) {
  const fields = h(
    "div",
    { class: "columns" },
    settings.map((name) => settingField(entry, name, "asked")),
  );
  return h("div", { id: "failure", class: "card" }, h("p", { class: "error", role: "alert" }, text), settings.length > 0 && fields);
}

/** @param {KeyboardEvent} event */
function shortcut(event) {
  if (event.key === "Escape") take("");
  const isTyping = event.target instanceof Element && event.target.matches("input[type=text], textarea");
  const key = event.key.toLowerCase();
  if (isTyping || !(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y")) return;
  event.preventDefault();
  travel(key === "y" || event.shiftKey ? "redo" : "undo");
}

paintWith(paint);
acceptDrops();
addEventListener("keydown", shortcut);
document.addEventListener("visibilitychange", repaint);
repaint();
