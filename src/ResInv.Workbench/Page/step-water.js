// Step 3: the site as a form, and the stored water with its range and what drives it.

import { edit } from "./api.js";
import { card, choiceField, verdictBadge } from "./controls.js";
import { h } from "./dom.js";
import { sharing } from "./known-ground.js";
import { counted, show } from "./numbers.js";
import { pseudosection } from "./pseudosection.js";
import { main, second, showWater } from "./section-plot.js";
import { ask, moreSettings } from "./settings.js";
import { saveSite, siteField, tablesOf } from "./site.js";
import { store } from "./store.js";

const MOST_DRIVERS = 4;

/** @type {[string, string][]} */
const LAWS = [
  ["archie", "Clean (Archie)"],
  ["waxman-smits", "Clayey (Waxman–Smits)"],
  ["nechai", "Fissured (Nechai)"],
];

/** @type {Record<string, string>} */
const INPUTS = {
  m: "cementation m",
  n: "saturation exponent n",
  a: "tortuosity a",
  cec: "clay (CEC)",
  noise: "the readings' noise",
  resolution: "limited resolution",
  vadose_saturation: "saturation above the table",
};

/**
 * @param {State} state
 * @param {Entry} entry
 */
export function waterStep(state, entry) {
  pseudosection.hide();
  second.hide();
  if (store.section) showWater(entry, store.section);
  else main.hide();
  const isOwn = (/** @type {Setting} */ { name, topic }) => topic === "Storage" && name !== "law";
  const method = entry.settings.some(isOwn) && card("method", "Method", moreSettings(entry, "more-water", isOwn));
  const side = [groundwater(entry), rock(entry), waterTable(entry), units(entry), siteFile(state, entry), method];
  return { top: [entry.water ? result(entry, entry.water) : invitation(entry)], side };
}

/** @param {Entry} entry */
function invitation(entry) {
  const text = entry.site?.values.law
    ? "The estimate follows the section, and takes some seconds."
    : "Give the groundwater's conductance or resistivity, as measured in a well or a spring. That is enough for a first estimate.";
  return card("water", "Stored water", h("p", {}, text));
}

/** @param {Entry} entry */
function groundwater(entry) {
  const table = "defaults";
  const insteadOf = (/** @type {string} */ other) => (/** @type {string} */ id, /** @type {SiteChange} */ change) => {
    const law = entry.site?.values.law || store.waiting.has("site-law") ? [] : [{ key: "law", value: "archie" }];
    store.waiting.delete(`site-${table}-${other}`);
    store.drafts.delete(`site-${table}-${other}`);
    store.errors.delete(`site-${table}-${other}`);
    return saveSite(id, change.numbers?.[0] ? [change, { table, key: other }, ...law] : [change]);
  };
  return card(
    "groundwater",
    "Groundwater",
    h("p", { class: "hint" }, "Type a value, or a range such as 400 to 600. Ranges set the range of the result."),
    siteField(entry, { table, key: "specific_conductance" }, "Conductance (µS/cm)", {
      hint: "At 25 °C. Fresh water has 50 to 1500.",
      save: insteadOf("water_resistivity"),
    }),
    siteField(entry, { table, key: "water_resistivity" }, "or resistivity (Ω·m)", { save: insteadOf("specific_conductance") }),
    siteField(entry, { table, key: "temperature" }, "Ground temperature (°C)", {
      placeholder: "25",
      hint: "About the year's mean in the air.",
    }),
  );
}

/** @param {Entry} entry */
function rock(entry) {
  const [table, id] = ["defaults", "site-law"];
  const value = String(entry.site?.values.law ?? "archie");
  const law = store.drafts.get(id) ?? value;
  const field = (/** @type {string} */ key, /** @type {string} */ label, placeholder = "", hint = "") =>
    siteField(entry, { table, key }, label, { placeholder, hint });
  return card(
    "rock",
    "Rock",
    choiceField({ id, label: "Kind", value, save: (chosen) => saveSite(id, [{ key: "law", value: chosen }]) }, LAWS, "wide"),
    law === "waxman-smits" && field("cec", "Clay: CEC (meq/100 g)", "", "Sand has 1 to 5, loam 5 to 20, and clay 20 to 60."),
    law === "nechai" && field("matrix_resistivity", "Unfissured rock (Ω·m)", "insulates"),
    field("m", "Cementation m", "2", "Loose sand has 1.3 to 1.6, sandstone 1.8 to 2.2."),
    h(
      "details",
      { id: "more-rock" },
      h("summary", {}, "More parameters"),
      field("a", "Tortuosity a", "1", "Usually 0.6 to 1.4."),
      field("n", "Saturation exponent n", "2", "Usually 1.5 to 2.5."),
      field("specific_retention", "Specific retention", "none", "What gravity cannot drain: 0.09 in sand, 0.27 in loam."),
    ),
  );
}

/** @param {Entry} entry */
function waterTable(entry) {
  const table = "water_table";
  const save = (/** @type {string} */ id, /** @type {SiteChange} */ change) => {
    if (change.numbers?.[0]) return saveSite(id, [change]);
    store.waiting.delete(id);
    return edit({ op: "site-remove", table }, id);
  };
  return card(
    "water-table",
    "Water table and depth",
    siteField(entry, { table, key: "depth" }, "Water table (m deep)", { placeholder: "all saturated", save }),
    siteField(entry, { table, key: "saturation" }, "Saturation above it", {
      hint: "A fraction: 0.1 to 0.4 in sand, 0.5 to 0.9 in finer ground.",
    }),
    siteField(entry, { table: "totals", key: "max_depth" }, "Count down to (m)", { placeholder: "all that is seen" }),
  );
}

/** @param {Entry} entry */
function units(entry) {
  const items = tablesOf(entry, "unit").map((unit, index) =>
    h(
      "div",
      { id: `water-unit-${index}`, class: "item" },
      h("h3", {}, String(unit.name)),
      siteField(entry, { table: "unit", index, key: "m" }, "Cementation m", { placeholder: "as above" }),
      (unit.law ?? entry.site?.values.law) === "waxman-smits" &&
        siteField(entry, { table: "unit", index, key: "cec" }, "Clay: CEC (meq/100 g)", { placeholder: "as above" }),
    ),
  );
  return items.length > 0 && card("units", "Units", items);
}

/**
 * @param {State} state
 * @param {Entry} entry
 */
function siteFile(state, entry) {
  const id = "site-file";
  const names = new Set([entry.site?.file ?? "", ...state.files.filter((file) => file.endsWith(".toml"))]);
  /** @type {[string, string][]} */
  const options = [...names].filter(Boolean).map((name) => [name, name]);
  const save = (/** @type {string} */ file) => edit({ op: "site-file", file: file || null }, id);
  const field = choiceField({ id, label: "Kept in", value: entry.site?.file ?? "", save }, [["", "A new file"], ...options], "wide");
  return options.length > 0 && card("site", "Site file", field, sharing(entry));
}

/**
 * @param {Entry} entry
 * @param {Water} water
 */
function result(entry, water) {
  const unit = water.volume_unit === "m3" ? "m³" : "m³ per metre of line";
  const sure = rangeOf(water) ? `${rangeOf(water)} (P10 to P90)` : "No range: nothing is given as uncertain.";
  const warnings = water.warnings.map((warning, n) => ask(entry, warning, `water${n}`));
  return [
    h(
      "div",
      { id: "water", class: `columns ${entry.run.ending === "done" ? "" : "stale"}` },
      card(
        "total",
        "Stored water",
        h("p", { class: "total" }, h("span", { id: "stored-water" }, show(water.stored_water)), " ", h("small", {}, unit)),
        h("p", { class: "row" }, verdictBadge(water.verdict), h("span", { id: "water-range" }, sure)),
        h(
          "p",
          { class: "hint" },
          `A column of ${show(water.water_column)} m, at a mean porosity of ${show(100 * water.porosity)}\u00a0%. Not all of it can be pumped.`,
        ),
      ),
      drivers(water),
      water.units.length > 1 && card("by-unit", "By unit", unitTable(water)),
    ),
    warnings.length > 0 &&
      h(
        "details",
        { id: "water-warnings", class: "card", open: water.verdict !== "good" },
        h("summary", {}, counted(warnings.length, "warning")),
        warnings,
      ),
  ];
}

/** @param {Totals} totals */
function rangeOf({ stored_water_p10: low, stored_water_p90: high }) {
  return low !== null && high !== null && high > low ? `${show(low)} to ${show(high)}` : "";
}

/**
 * The site's own inputs stand in for the petrophysics as a whole, since those are what a user can go and measure.
 * @param {Water} water
 */
function drivers(water) {
  const inputs = water.drivers.filter(({ input }) => input !== "resistivity" || water.range_parts.length === 0);
  const parts = [
    ...water.range_parts.filter(({ source }) => source !== "petrophysics").map(({ source, share }) => ({ name: named(source), share })),
    ...inputs.map(({ input, unit, share }) => ({ name: named(input) + (unit && water.units.length > 1 ? ` (${unit})` : ""), share })),
  ];
  const largest = parts.filter(({ share }) => share >= 0.005).sort((one, other) => other.share - one.share);
  const rows = largest.slice(0, MOST_DRIVERS).map(({ name, share }) => {
    const meter = h("meter", { "aria-label": name });
    meter.setAttribute("value", String(share));
    return h("div", { class: "driver" }, h("span", {}, name), meter, h("span", {}, `${Math.round(100 * share)} %`));
  });
  const next = water.next_measurement && h("p", { class: "hint" }, `To narrow it: ${water.next_measurement}.`);
  return rows.length > 0 && card("drivers", "What drives the range", rows, next);
}

/** @param {string} input */
function named(input) {
  return INPUTS[input] ?? input.replaceAll("_", " ");
}

/** @param {Water} water */
function unitTable(water) {
  const row = (/** @type {"th" | "td"} */ tag, /** @type {string[]} */ cells) =>
    h(
      "tr",
      {},
      cells.map((cell) => h(tag, {}, cell)),
    );
  return h(
    "table",
    {},
    row("th", ["Unit", "Water", "Range", "Porosity"]),
    water.units.map((unit) => row("td", [unit.name, show(unit.stored_water), rangeOf(unit), `${show(100 * unit.porosity, 2)} %`])),
  );
}
