// Step 4: the figure, the exports and the report, to take away.

import { attempt, request, steer } from "./api.js";
import { button, card, refusal, textField } from "./controls.js";
import { h } from "./dom.js";
import { isStale } from "./frame.js";
import { pseudosection } from "./pseudosection.js";
import { main, second, showResistivity } from "./section-plot.js";
import { repaint, store } from "./store.js";

/** What the exports' own fields hold. @type {Record<string, string>} */
const typed = { crs: "", depth: "", contour: "", profile: "" };

/** The card whose download is being made. */
let busy = "";

/**
 * @param {State} state
 * @param {Entry} entry
 */
export function deliverStep(state, entry) {
  pseudosection.hide();
  second.hide();
  if (store.section) showResistivity(entry, store.section);
  else main.hide();

  /** @type {(id: string, text: string, query: Record<string, string>, more?: Record<string, unknown>) => HTMLElement} */
  const offer = (id, text, query, more = {}) => button(text, () => download(id, query), { disabled: isStale(entry), ...more });
  const group = (/** @type {string} */ id, /** @type {Child[]} */ ...buttons) => [
    h("div", { id: `${id}-buttons`, class: "row" }, buttons, busy === id && h("span", { class: "hint", role: "status" }, "Preparing…")),
    refusal(id),
  ];
  const figure = (/** @type {string} */ format) =>
    offer("figure", format.toUpperCase(), { what: "plot", format }, { class: format === "pdf" && "primary" });
  const isVolume = entry.fit?.dimension === 3;
  const map = (/** @type {string} */ text, /** @type {string} */ format) =>
    button(text, () => download("gis", { what: "export", format, ...given({ crs: typed.crs, depth: isVolume ? typed.depth : "" }) }), {
      disabled: isStale(entry),
    });
  const table = (/** @type {string} */ text, /** @type {string} */ what, more = {}) => offer("tables", text, { what }, more);
  const extract = (/** @type {string} */ text, /** @type {string} */ key) =>
    button(text, () => download("extract", { what: "export", format: "csv", [key]: typed[key] }), { disabled: isStale(entry) });

  const cards = [
    card(
      "figure",
      "Figure",
      h("p", { class: "hint" }, "Contoured, with the verdict and the colour range that is set below."),
      group("figure", ["pdf", "png", "svg"].map(figure)),
    ),
    card(
      "report",
      "Report",
      h("p", { class: "hint" }, "One file that opens in any browser, offline. The site report covers every survey and its water."),
      group("report", offer("report", "Survey report", { what: "report", format: "html" }), siteReport(state.report)),
      state.report.stage === "report" && !state.report.ending && h("p", { class: "hint", role: "status" }, state.report.progress),
      state.report.error && h("p", { class: "error" }, state.report.error),
    ),
  ];
  const side = [
    card(
      "gis",
      "For GIS and CAD",
      field("crs", "Coordinate system", "EPSG:32633"),
      isVolume && field("depth", "Slice at depth (m)", "such as 5"),
      group("gis", map("GeoTIFF", "tif"), map("Surfer", "grd"), map("DXF", "dxf"), map("GeoJSON", "geojson")),
    ),
    card(
      "extract",
      "Read off the model",
      field("contour", "Depth to (Ω·m)", "such as 200"),
      field("profile", isVolume ? "Profile at x,y (m)" : "Profile at x (m)", isVolume ? "such as 40,10" : "such as 40"),
      group("extract", extract("Depth table", "contour"), extract("Profile", "profile")),
    ),
    card(
      "tables",
      "Tables",
      group(
        "tables",
        table("Model", "model.csv"),
        table("Fit", "fit.csv"),
        table("Left out", "rejected.csv"),
        table("ParaView", "model.vtu"),
        [table("Porosity", "storage/porosity.csv", { disabled: !entry.water || entry.run.ending !== "done" })],
      ),
    ),
    card(
      "repeat",
      "Repeating this",
      h("p", { class: "hint" }, `All of it is in ${state.folder}. There, 'resinv run' gives the same numbers.`),
    ),
  ];
  return { top: [h("div", { id: "deliver", class: "columns" }, cards)], side };
}

/** @param {Record<string, string>} settings */
function given(settings) {
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== ""));
}

/** @param {Job} report */
function siteReport(report) {
  const id = "site-report";
  if (report.ending === "done") return button("Site report", () => download("report", { what: id }), { id, class: "primary" });
  if (report.stage === "report" && !report.ending) return button("Cancel", () => steer("cancel", "report"), { id });
  return button("Build the site report", () => steer("start", "report"), { id });
}

/**
 * @param {string} key
 * @param {string} label
 * @param {string} placeholder
 */
function field(key, label, placeholder) {
  const save = async (/** @type {string} */ text) => {
    typed[key] = text;
  };
  return textField({ id: `export-${key}`, label, placeholder, value: typed[key], save });
}

/**
 * Fetched first, so that a refusal appears on the page instead of being saved as the file.
 * @param {string} id
 * @param {Record<string, string>} query
 */
async function download(id, query) {
  busy = id;
  repaint();
  await attempt(id, async () => {
    const response = await request("download", query);
    const name = decodeURIComponent(response.headers.get("Content-Disposition")?.split("UTF-8''")[1] ?? "");
    const href = URL.createObjectURL(await response.blob());
    h("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
  busy = "";
  repaint();
}
