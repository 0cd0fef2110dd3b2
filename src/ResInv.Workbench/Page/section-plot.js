// The model's plots: the section or slice, its comparison with the run before, and its water.

import { edit } from "./api.js";
import { colourOf } from "./colours.js";
import { picker, refusal, textInput, typedIn } from "./controls.js";
import { h } from "./dom.js";
import { isStale } from "./frame.js";
import { groundAt, interpolate, points } from "./geometry.js";
import { show } from "./numbers.js";
import { INK, label, outline, trace } from "./paint.js";
import { Plot } from "./plot.js";
import { look, store, view } from "./store.js";

const WATER = "#0a6fd1";

export const main = new Plot("section", "The model.");
export const second = new Plot("second", "The comparison with the run before.");

/**
 * @param {Entry} entry
 * @param {Section} section
 * @param {Child[]} tools More controls for its bar.
 * @param {Scene["onPick"]} [onPick]
 */
export function showResistivity(entry, section, tools = [], onPick = undefined) {
  const { other, quantities } = section;
  /** @type {[string, string][]} */
  const options = quantities.map((name) => [name, name]);
  const heading =
    options.length > 0
      ? picker("Quantity", other?.label ?? "", [["", "Resistivity"], ...options], (quantity) => look({ quantity }))
      : h("h2", {}, "Resistivity");
  const bar = [heading, slicing(section), tools, h("span", { class: "grow" }), !other && limits(section)];
  const scale = other?.scale ?? chosenScale(section);
  const scene = { ...sceneOf(section, other?.values ?? section.values, scale, other?.unit ?? "Ω·m"), onPick };
  main.show(bar, scene, [section, scale.low, scale.high, store.picks], isStale(entry));
  main.stamp(section.version);
}

/**
 * @param {Entry} entry
 * @param {Section} section
 */
export function showWater(entry, section) {
  if (!section.waterContent || !section.waterScale) return showResistivity(entry, section);
  const bar = [h("h2", {}, "Water content"), slicing(section), h("span", { class: "hint" }, "Blank cells do not count towards the total.")];
  const scene = { ...sceneOf(section, section.waterContent, section.waterScale, "% water"), visibility: undefined };
  main.show(bar, scene, [section, "water"], entry.run.ending !== "done");
}

/** @param {Section} section */
export function showComparison(section) {
  const { before, changeScale, values } = section;
  if (!before || !changeScale || !view.compare) return second.hide();
  const ratios = values.map((value, tile) => value && before[tile] && value / before[tile]);
  const isChange = view.compare === "change";
  const scene = isChange
    ? sceneOf(section, ratios, changeScale, "times as before")
    : sceneOf(section, before, chosenScale(section), "Ω·m before");
  second.show([h("h2", {}, isChange ? "Change since the run before" : "The run before")], scene, [
    section,
    view.compare,
    scene.scale.low,
    scene.scale.high,
  ]);
}

/**
 * The scale with the project's own limits, where they make sense.
 * @param {Section} section
 */
function chosenScale({ scale }) {
  const [low, high] = [store.state?.colours.min ?? scale.low, store.state?.colours.max ?? scale.high];
  return low > 0 && low < high ? { ...scale, low, high } : scale;
}

/** @param {Section} section */
function limits(section) {
  const input = (/** @type {"min" | "max"} */ end, /** @type {string} */ name, /** @type {number} */ usual) => {
    const save = (/** @type {string} */ text) => edit({ op: "colours", end, text }, "colours");
    const field = { id: `colour-${end}`, value: String(store.state?.colours[end] ?? ""), placeholder: show(usual), save };
    return textInput(field, { "aria-label": `${name} colour, in Ω·m` });
  };
  const [low, high] = [input("min", "Lowest", section.scale.low), input("max", "Highest", section.scale.high)];
  return h(
    "span",
    { id: "limits", class: "row hint", title: "For all the project's sections" },
    "Colours",
    low,
    "to",
    high,
    refusal("colours"),
  );
}

/** @param {Section} section */
function slicing(section) {
  if (store.state?.entry?.fit?.dimension !== 3) return null;
  const oninput = (/** @type {Event} */ event) => look({ slice: typedIn(event) });
  return [
    picker(
      "Cut",
      section.cut,
      [
        ["plan", "Plan"],
        ["along", "Along"],
        ["across", "Across"],
      ],
      (cut) => look({ cut, slice: "" }),
    ),
    h("input", { id: "slice", type: "range", "aria-label": "Slice", max: section.slices - 1, value: view.slice || section.slice, oninput }),
    h("span", { id: "slice-title" }, section.plot.title),
  ];
}

/**
 * @param {Section} section
 * @param {Values} values
 * @param {Scale} scale
 * @param {string} unit
 * @returns {Scene}
 */
function sceneOf(section, values, scale, unit) {
  const { plot: mosaic, visibility } = section;
  const isPlan = section.cut === "plan";
  return {
    ...{ mosaic, values, scale, visibility },
    mostExaggeration: isPlan ? 1 : 3,
    marks: (pen, frame) => mark(pen, frame, section, values === section.values || values === section.before),
    describe: (tile, [x, y]) => {
      const place = isPlan
        ? `x ${x.toFixed(1)}, y ${y.toFixed(1)}`
        : `${x.toFixed(1)} m along, ${(groundAt(section, x) - y).toFixed(1)} m deep`;
      return `${show(values[tile])} ${unit} · ${place}${visibility[tile] < 0.5 ? " · hardly seen by the survey" : ""}`;
    },
  };
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Frame} frame
 * @param {Section} section
 * @param {boolean} showsResistivity Only then do the colours of a log mean anything.
 */
function mark(pen, frame, section, showsResistivity) {
  pen.fillStyle = INK;
  for (const [x, y] of points(section.plot.electrodes)) pen.fillRect(frame.x(x) - 1, frame.y(y) - 2.5, 2, 3);
  (section.horizons ?? []).forEach(({ name, isWater, points: flat }) => {
    const line = points(flat);
    if (line.length === 0) return;
    trace(pen, frame, line);
    pen.setLineDash(isWater ? [6, 4] : []);
    outline(pen, isWater ? WATER : INK, 1.2);
    pen.setLineDash([]);
    const [x, y] = line[isWater ? line.length - 1 : 0];
    label(pen, name, frame.x(x) + (isWater ? -6 : 6), frame.y(y) - 8, isWater ? "right" : "left", isWater ? WATER : INK);
  });
  for (const hole of section.boreholes ?? []) borehole(pen, frame, section, showsResistivity ? hole : { ...hole, depths: [] });
  trace(pen, frame, drawnHorizon(section));
  outline(pen, "#c62f21", 2);
  for (const [x, y] of store.picks) {
    pen.beginPath();
    pen.arc(frame.x(x), frame.y(y), 3, 0, 2 * Math.PI);
    outline(pen, "#c62f21", 2);
  }
}

/**
 * The horizon as it will be saved: its depth, not its elevation, is linear between the picks, and stays level beyond them.
 * @param {Section} section
 * @returns {Point[]}
 */
function drawnHorizon(section) {
  if (store.picks.length === 0) return [];
  /** @type {Point[]} */
  const depths = store.picks.map(([x, elevation]) => [x, groundAt(section, x) - elevation]);
  const places = [...points(section.plot.ground), ...depths].map(([x]) => x).sort((left, right) => left - right);
  return places.map((x) => [x, groundAt(section, x) - interpolate(depths, x)]);
}

/**
 * A borehole shows its log in the section's own colours, so that a disagreement stands out.
 * @param {CanvasRenderingContext2D} pen
 * @param {Frame} frame
 * @param {Section} section
 * @param {NonNullable<Section["boreholes"]>[number]} hole
 */
function borehole(pen, frame, section, { name, distance, depths, resistivities }) {
  const [x, ground] = [frame.x(distance), groundAt(section, distance)];
  trace(pen, frame, [
    [distance, ground],
    [distance, depths.length > 0 ? ground - depths[depths.length - 1] : frame.low],
  ]);
  outline(pen, INK, depths.length > 0 ? 10 : 1.2);
  depths.forEach((depth, n) => {
    const [top, bottom] = [depths[n - 1], depths[n + 1]].map((next) => frame.y(ground - (depth + (next ?? depth)) / 2));
    pen.fillStyle = colourOf(chosenScale(section), resistivities[n]);
    pen.fillRect(x - 4, top, 8, bottom - top + 0.5);
  });
  label(pen, name, x, frame.y(ground) - 11);
}
