// The readings' plot, where a click or a lasso leaves readings and electrodes out, or takes them back.

import { edit } from "./api.js";
import { picker } from "./controls.js";
import { h } from "./dom.js";
import { centreOf, cornersOf, points } from "./geometry.js";
import { show } from "./numbers.js";
import { INK, label, trace } from "./paint.js";
import { Plot } from "./plot.js";
import { look, repaint, store, view } from "./store.js";

const [EXCLUDED, BY_HAND, BY_CHECK] = ["excluded", "#c62f21", "#6b7783"];

/** Electrodes sit this many pixels above the plot, and answer to a click as near. */
const LIFT = 8;

export const pseudosection = new Plot("readings", "The readings. Picking one leaves it out, or takes it back.");

/** @param {Readings} readings */
export function showReadings(readings) {
  const { misfit, misfitScale } = readings;
  const byMisfit = view.colourBy === "misfit" && misfit && misfitScale;
  const bar = [
    h("h2", {}, "Readings"),
    picker(
      "Colour by",
      view.colourBy,
      [
        ["", "Apparent resistivity"],
        ["misfit", "Misfit"],
      ],
      (colourBy) => look({ colourBy }),
    ),
    h("span", { class: "hint" }, "Click or lasso readings and electrodes to leave them out, and again to take them back. Scroll to zoom."),
  ];
  /** @type {Scene} */
  const scene = {
    mosaic: readings.plot,
    values: byMisfit ? misfit : readings.values,
    scale: byMisfit ? misfitScale : readings.scale,
    marks: (pen, frame) => mark(pen, frame, readings),
    describe: (tile) => describe(readings, tile),
    onPick: (tile, _, pixel, frame) => pick(readings, tile, pixel, frame),
    onLasso: (holds, frame) => lasso(readings, holds, frame),
  };
  pseudosection.show(bar, scene, [readings, view.colourBy]);
}

/**
 * @param {Readings} readings
 * @param {number[]} tiles
 * @param {number[]} electrodes By their numbers.
 */
export function toggle(readings, tiles, electrodes) {
  const leave =
    tiles.some((tile) => readings.reasons[tile] !== EXCLUDED) || electrodes.some((number) => !readings.dropped.includes(number));
  if (tiles.length + electrodes.length === 0) return;

  // The marks do not wait for the server, whose answer then replaces them.
  const reasons = [...readings.reasons];
  for (const tile of tiles) reasons[tile] = leave ? EXCLUDED : "";
  const dropped = leave ? [...readings.dropped, ...electrodes] : readings.dropped.filter((number) => !electrodes.includes(number));
  const marked = { ...readings, reasons, dropped };
  store.readings = marked;
  repaint();
  edit({ op: "exclude", readings: tiles.map((tile) => readings.readings[tile]), electrodes, leave }).then((answer) => {
    if (answer === null && store.readings === marked) store.readings = readings;
    repaint();
  });
}

/**
 * @param {Readings} readings
 * @param {Frame} frame
 * @returns {Point[]}
 */
function electrodePixels(readings, frame) {
  return points(readings.plot.electrodes).map(([x]) => [frame.x(x), frame.top - LIFT]);
}

/**
 * @param {Readings} readings
 * @param {number} tile
 * @param {Point} pixel
 * @param {Frame} frame
 */
function pick(readings, tile, pixel, frame) {
  const distances = electrodePixels(readings, frame).map(([x]) => Math.abs(x - pixel[0]));
  const isLevel = Math.abs(pixel[1] - (frame.top - LIFT)) <= LIFT;
  const nearest = Math.min(...distances);
  if (tile >= 0) toggle(readings, [tile], []);
  else if (isLevel && nearest <= 2 * LIFT) toggle(readings, [], [readings.electrodeNumbers[distances.indexOf(nearest)]]);
}

/**
 * A loop round shallow readings easily takes in electrodes too, so those count only if it holds no reading.
 * @param {Readings} readings
 * @param {(pixel: Point) => boolean} holds
 * @param {Frame} frame
 */
function lasso(readings, holds, frame) {
  const tiles = [...readings.values.keys()].filter((tile) => {
    const [x, y] = centreOf(readings.plot, tile);
    return holds([frame.x(x), frame.y(y)]);
  });
  const pixels = electrodePixels(readings, frame);
  toggle(readings, tiles, tiles.length > 0 ? [] : readings.electrodeNumbers.filter((_, n) => holds(pixels[n])));
}

/**
 * @param {Readings} readings
 * @param {number} tile
 */
function reasonOf(readings, tile) {
  const reason = readings.reasons[tile];
  if (reason.startsWith("merged")) return "";
  return reason || (readings.setAside?.includes(tile) ? "no_earth_fits_it" : "");
}

/**
 * @param {Readings} readings
 * @param {number} tile
 */
function describe(readings, tile) {
  const electrodes = readings.abmn.slice(4 * tile, 4 * tile + 4).map((number, n) => `${"ABMN"[n]} ${number || "∞"}`);
  const [misfit, reason] = [readings.misfit?.[tile], reasonOf(readings, tile)];
  return [
    `${show(readings.values[tile])} Ω·m`,
    misfit != null && `misfit ${show(misfit, 2)} %`,
    electrodes.join(" "),
    `line ${readings.lines[tile]}`,
    reason && `left out: ${reason === EXCLUDED ? "by you" : reason.replaceAll("_", " ")}`,
  ]
    .filter(Boolean)
    .join(" · ");
}

/**
 * Readings that are left out are pale, with a cross: red if by the user, and grey if by a check.
 * @param {CanvasRenderingContext2D} pen
 * @param {Frame} frame
 * @param {Readings} readings
 */
function mark(pen, frame, readings) {
  for (const tile of readings.reasons.keys()) {
    const reason = reasonOf(readings, tile);
    if (!reason) continue;
    const corners = cornersOf(readings.plot, tile);
    trace(pen, frame, corners);
    pen.fillStyle = "#ffffffb8";
    pen.fill();
    const [x, y] = centreOf(readings.plot, tile);
    const arm = Math.max(1.5, Math.min(4, (frame.x(corners[1][0]) - frame.x(corners[0][0])) / 2.5));
    cross(pen, frame.x(x), frame.y(y), arm, reason === EXCLUDED || reason === "dropped_electrode" ? BY_HAND : BY_CHECK);
  }
  const pixels = electrodePixels(readings, frame);
  const radius = Math.max(1, Math.min(3, (pixels[1]?.[0] - pixels[0]?.[0]) / 3 || 3));
  pixels.forEach(([x, y], n) => {
    const number = readings.electrodeNumbers[n];
    const suspect = readings.suspects.includes(number);
    if (readings.dropped.includes(number)) {
      cross(pen, x, y, 4, BY_HAND);
      return;
    }
    pen.beginPath();
    pen.arc(x, y, suspect ? 4.5 : radius, 0, 2 * Math.PI);
    pen.fillStyle = suspect ? "#e08a00" : INK;
    pen.fill();
    if (suspect) label(pen, String(number), x + 6, y - 4, "left");
  });
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {number} x
 * @param {number} y
 * @param {number} arm
 * @param {string} strokeStyle
 */
function cross(pen, x, y, arm, strokeStyle) {
  pen.beginPath();
  for (const slope of [-1, 1]) {
    pen.moveTo(x - arm, y - slope * arm);
    pen.lineTo(x + arm, y + slope * arm);
  }
  Object.assign(pen, { strokeStyle, lineWidth: 1.5 });
  pen.stroke();
}
