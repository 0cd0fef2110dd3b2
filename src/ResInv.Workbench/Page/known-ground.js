// What is known of the ground's structure: horizons that are drawn on the section, and boreholes that are placed on it.

import { edit } from "./api.js";
import { button, card, fileField, refusal, switchField, textField } from "./controls.js";
import { h } from "./dom.js";
import { groundAt } from "./geometry.js";
import { main } from "./section-plot.js";
import { saveSite, siteField, tablesOf } from "./site.js";
import { repaint, store } from "./store.js";

const ID = "known";

/** @param {Section} section */
export function drawingTools(section) {
  if (section.cut === "plan") return [];
  if (store.tool === "horizon") {
    return [
      button("Finish the horizon", () => finish(section), { id: "tool-horizon", class: "primary", disabled: store.picks.length === 0 }),
      button("Discard", () => take(""), { id: "tool-end" }),
      h("span", { class: "hint" }, "Click where you know its depth. One point keeps that depth everywhere."),
    ];
  }
  if (store.tool === "borehole") {
    return [button("Discard", () => take(""), { id: "tool-end" }), h("span", { class: "hint" }, "Click where the borehole stands.")];
  }
  return [
    button("Draw a horizon", () => take("horizon"), { id: "tool-horizon" }),
    button("Place a borehole", () => take("borehole"), { id: "tool-borehole" }),
  ];
}

/**
 * @param {Section} section
 * @returns {Scene["onPick"]}
 */
export function pickOn(section) {
  if (!store.tool || section.cut === "plan") return undefined;
  return (tile, at) => {
    if (store.tool === "borehole") {
      take("");
      edit({ op: "borehole", picks: [inSite(section, at)] }).then(reveal);
    } else if (tile >= 0) {
      store.picks = [...store.picks.filter(([x]) => Math.abs(x - at[0]) > 0.01), at].sort(([left], [right]) => left - right);
      repaint();
    }
  };
}

/** @param {typeof store.tool} tool */
export function take(tool) {
  Object.assign(store, { tool, picks: [] });
  if (tool) main.focus();
  repaint();
}

/** @param {Entry} entry */
export function knownGround(entry) {
  const [units, holes] = [tablesOf(entry, "unit"), tablesOf(entry, "borehole")];
  const empty = "Draw a horizon or place a borehole on the section, and the inversion honours it.";
  return card(
    ID,
    "What you know",
    refusal(ID),
    units.length + holes.length === 0 && h("p", { class: "hint" }, empty),
    units.map((unit, index) => unitItem(entry, unit, index)),
    holes.map((hole, index) => boreholeItem(entry, hole, index)),
    sharing(entry),
  );
}

/** @param {Entry} entry */
export function sharing({ site }) {
  return (
    site && site.sharedBy > 1 && h("p", { class: "hint" }, `${site.file} is shared: a change holds for all its ${site.sharedBy} surveys.`)
  );
}

/** What was drawn has fields of its own, which may lie below the window's edge. */
function reveal() {
  document.getElementById(ID)?.scrollIntoView({ block: "nearest", behavior: "smooth" });
}

/** @param {Section} section */
function finish(section) {
  edit({ op: "horizon", picks: store.picks.map((at) => inSite(section, at)) }).then(reveal);
  take("");
}

/**
 * A place on the section as the site file has it, to the centimetre: x, perhaps y, and depth.
 * @param {Section} section
 * @param {Point} at
 */
function inSite(section, [along, elevation]) {
  const { origin = [0, 0], direction = [1, 0], needsY } = section;
  const [x, y] = origin.map((start, axis) => start + along * direction[axis]);
  return [x, ...(needsY ? [y] : []), groundAt(section, along) - elevation].map((metres) => Math.round(100 * metres) / 100);
}

/**
 * @param {string} table
 * @param {number} index
 * @param {Table} values
 * @param {string} noun
 */
function naming(table, index, values, noun) {
  const id = `site-${table}-${index}-name`;
  const name = String(values.name ?? "");
  const remove = () => {
    store.waiting.clear();
    return edit({ op: "site-remove", table, index }, ID);
  };
  return [
    h(
      "div",
      { class: "row" },
      h("h3", { class: "grow" }, `${noun}: ${name}`),
      button("Remove", remove, { class: "quiet", "aria-label": `Remove ${name}` }),
    ),
    textField({ id, label: "Name", value: name, save: (value) => saveSite(id, [{ table, index, key: "name", value }]) }),
  ];
}

/**
 * @param {Entry} entry
 * @param {Table} unit
 * @param {number} index
 */
function unitItem(entry, unit, index) {
  const [table, id] = ["unit", `site-unit-${index}-sharp`];
  const save = (/** @type {string} */ sharp) => saveSite(id, [{ table, index, key: "sharp", value: sharp === "true" ? null : false }]);
  return h(
    "div",
    { id: `unit-${index}`, class: "item" },
    naming(table, index, unit, "Unit"),
    siteField(entry, { table, index, key: "bottom" }, "Its base (m deep)", { placeholder: "none" }),
    siteField(entry, { table, index, key: "known_resistivity" }, "Its resistivity (Ω·m)", { placeholder: "e.g. 30 to 80" }),
    unit.bottom !== undefined && [
      siteField(entry, { table, index, key: "bottom_uncertainty" }, "Base known to ± (m)", { placeholder: "automatic" }),
      switchField({ id, label: "The base is sharp", value: String(unit.sharp ?? true), save }),
    ],
  );
}

/**
 * @param {Entry} entry
 * @param {Table} hole
 * @param {number} index
 */
function boreholeItem(entry, hole, index) {
  const [table, key, id] = ["borehole", "resistivity_log", `site-borehole-${index}-log`];
  const save = async (/** @type {string} */ file) => {
    const answer = await saveSite(id, [file ? { table, index, key, file } : { table, index, key }]);
    store.waiting.delete(id);
    return answer;
  };
  const hint = "A table of depth and resistivity, or a LAS file. The section is pulled towards it.";
  return h(
    "div",
    { id: `borehole-${index}`, class: "item" },
    naming(table, index, hole, "Borehole"),
    siteField(entry, { table, index, key: "x" }, "x (m)"),
    fileField({ id, label: "Resistivity log", hint, value: String(hole[key] ?? ""), save }, store.state?.unused ?? []),
    siteField(entry, { table, index, key: "specific_conductance" }, "Its water (µS/cm)", { placeholder: "as the site's" }),
  );
}
