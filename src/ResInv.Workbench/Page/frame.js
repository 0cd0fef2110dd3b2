// What every step shares: the header, the notice, and the line with the verdict.

import { steer, travel } from "./api.js";
import { button, picker, verdictBadge } from "./controls.js";
import { h } from "./dom.js";
import { addButton } from "./files.js";
import { counted } from "./numbers.js";
import { look, notify, store, view } from "./store.js";

const STEPS = ["Data", "Section", "Water", "Deliver"];

/** @param {State} state */
export function header(state) {
  const step = (/** @type {string} */ name, /** @type {number} */ n) =>
    button(`${n + 1}\u2002${name}`, () => look({ step: name.toLowerCase() }), {
      id: `step-${name.toLowerCase()}`,
      "aria-current": view.step === name.toLowerCase() && "step",
      disabled: state.entries.length === 0,
    });
  /** @type {[string, string][]} */
  const entries = state.entries.map((name) => [name, name]);
  return [
    h("img", { src: "icon.svg", alt: "ResInvGpu" }),
    h("h1", { title: state.folder }, state.title),
    entries.length > 0 && [picker("Survey", view.entry, entries, (entry) => look({ entry })), addButton("Add files…", { id: "add" })],
    h("nav", { id: "steps", "aria-label": "Steps" }, STEPS.map(step)),
    button("Undo", () => travel("undo"), { id: "undo", disabled: !state.canUndo, title: "Ctrl+Z" }),
    button("Redo", () => travel("redo"), { id: "redo", disabled: !state.canRedo, title: "Ctrl+Y" }),
  ];
}

export function notice() {
  if (!store.connected) return "The workbench has stopped. Your work is saved: start it again, and open the new address that it prints.";
  return store.notice && [h("p", { class: "grow" }, store.notice), button("Dismiss", () => notify(""))];
}

/**
 * Whether the model on the page is not that of the present settings.
 * @param {Entry} entry
 */
export function isStale({ run }) {
  return run.stage !== "water" && run.ending !== "done";
}

/** @param {Entry} entry */
export function status(entry) {
  const { fit, run } = entry;
  const doing = run.stage === "water" ? "Estimating the water" : "Inverting";
  const words = { done: "Up to date", cancelled: "Cancelled", failed: "Stopped by an error" };
  return [
    fit && h("div", { id: "fit", class: `row ${isStale(entry) ? "stale" : ""}` }, misfit(fit)),
    h("span", { id: "progress", role: "status" }, run.ending ? words[run.ending] : `${doing}… ${run.progress}`),
    !run.ending && button("Cancel", () => steer("cancel"), { id: "steer" }),
    run.ending && run.ending !== "done" && button("Run again", () => steer("start"), { id: "steer" }),
  ];
}

/** @param {Fit} fit */
function misfit(fit) {
  const percent = (/** @type {number} */ share) => `${(100 * share).toFixed(1)} %`;
  const aside = fit.readings_set_aside ? `, ${fit.readings_set_aside} set aside` : "";
  return [
    verdictBadge(fit.verdict),
    h("span", { title: "1 means that the readings are fitted to their errors." }, "\u2002χ² ", h("b", { id: "chi2" }, fit.chi2.toFixed(2))),
    h("span", {}, "\u2002RMS ", h("b", {}, percent(fit.relative_rms))),
    fit.before && h("span", { class: "muted" }, `(before: ${fit.before.chi2.toFixed(2)}, ${percent(fit.before.relative_rms)})`),
    h("span", { id: "used" }, `\u2002${counted(fit.readings_used, "reading")}${aside}`),
  ];
}
