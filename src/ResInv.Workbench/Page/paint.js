// Draws a scene: its tiles, axes and colour bar.

import { colourOf, fraction } from "./colours.js";
import { logTicks, show, ticks } from "./numbers.js";

export const INK = "#1b2733";
const MUTED = "#566573";

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Scene} scene
 * @param {Frame} frame
 */
export function paint(pen, scene, frame) {
  pen.font = "12px system-ui, sans-serif";
  pen.save();
  pen.beginPath();
  pen.rect(frame.left - 5, frame.top - 20, frame.width + 10, frame.height + 20);
  pen.clip();
  paintTiles(pen, scene, frame);
  scene.marks?.(pen, frame);
  pen.restore();
  paintAxes(pen, scene.mosaic, frame);
  paintBar(pen, scene.scale, frame);
}

/**
 * Begins a path through points of the plot.
 * @param {CanvasRenderingContext2D} pen
 * @param {Frame} frame
 * @param {Point[]} through
 */
export function trace(pen, frame, through) {
  pen.beginPath();
  for (const [x, y] of through) pen.lineTo(frame.x(x), frame.y(y));
}

/**
 * Strokes the path in a colour on a white edge, so that it shows on any ground.
 * @param {CanvasRenderingContext2D} pen
 */
export function outline(pen, colour = INK, width = 1.5) {
  Object.assign(pen, { strokeStyle: "#fff", lineWidth: width + 2, lineJoin: "round" });
  pen.stroke();
  Object.assign(pen, { strokeStyle: colour, lineWidth: width });
  pen.stroke();
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {string} text
 * @param {number} x
 * @param {number} y
 * @param {CanvasTextAlign} textAlign
 */
export function label(pen, text, x, y, textAlign = "center", fillStyle = INK) {
  Object.assign(pen, { textAlign, textBaseline: "middle", fillStyle, strokeStyle: "#fff", lineWidth: 3, lineJoin: "round" });
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Scene} scene
 * @param {Frame} frame
 */
function paintTiles(pen, { mosaic: { corners }, values, scale, visibility }, frame) {
  values.forEach((value, tile) => {
    const [x1, y1, x2, y2, x3, y3, x4, y4] = corners.slice(8 * tile, 8 * tile + 8).map((at, n) => (n % 2 ? frame.y(at) : frame.x(at)));
    pen.fillStyle = colourOf(scale, value, visibility?.[tile]);

    // Whole pixels leave no seams between tiles, and rectangles are many times quicker than paths.
    if (y1 === y2 && x2 === x3) {
      const [left, top] = [Math.round(Math.min(x1, x3)), Math.round(Math.min(y1, y3))];
      pen.fillRect(left, top, Math.max(1, Math.round(Math.max(x1, x3)) - left), Math.max(1, Math.round(Math.max(y1, y3)) - top));
      return;
    }
    pen.beginPath();
    pen.moveTo(x1, y1);
    pen.lineTo(x2, y2);
    pen.lineTo(x3, y3);
    pen.lineTo(x4, y4);
    pen.closePath();
    Object.assign(pen, { strokeStyle: pen.fillStyle, lineWidth: 1 });
    pen.fill();
    pen.stroke();
  });
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Mosaic} mosaic
 * @param {Frame} frame
 */
function paintAxes(pen, mosaic, frame) {
  const [left, bottom] = [Math.round(frame.left) - 6, Math.round(frame.top + frame.height) + 2];
  pen.fillStyle = MUTED;
  pen.fillRect(left, frame.top, 1, bottom - frame.top);
  pen.fillRect(left, bottom, frame.width + 6, 1);
  for (const value of ticks(frame.from, frame.to, frame.width / 75)) {
    label(pen, show(value, 9), frame.x(value), bottom + 13, "center", MUTED);
    pen.fillRect(Math.round(frame.x(value)), bottom, 1, 5);
  }
  for (const value of ticks(frame.low, frame.high, Math.max(3, frame.height / 30))) {
    label(pen, show(value, 9), left - 7, frame.y(value), "right", MUTED);
    pen.fillRect(left - 4, Math.round(frame.y(value)), 4, 1);
  }
  label(pen, mosaic.xLabel, frame.left + frame.width / 2, bottom + 28, "center", MUTED);
  if (frame.exaggeration > 1) label(pen, `vertical × ${frame.exaggeration}`, frame.left + frame.width, bottom + 28, "right", MUTED);
  const widest = Math.max(...ticks(frame.low, frame.high, 5).map((value) => pen.measureText(show(value, 9)).width));
  upright(pen, mosaic.yLabel, Math.max(9, left - widest - 20), frame.top + frame.height / 2);
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Scale} scale
 * @param {Frame} frame
 */
function paintBar(pen, scale, frame) {
  const height = Math.min(260, Math.max(130, frame.height));
  const [left, bottom] = [frame.left + frame.width + 14, frame.top + (frame.height + height) / 2];
  const gradient = pen.createLinearGradient(0, bottom, 0, bottom - height);
  scale.colours.forEach((colour, n) => {
    gradient.addColorStop(n / (scale.colours.length - 1), colour);
  });
  pen.fillStyle = gradient;
  pen.fillRect(left, bottom - height, 12, height);
  for (const value of (scale.isLog ? logTicks : ticks)(scale.low, scale.high, height / 24)) {
    label(pen, show(value), left + 16, bottom - height * fraction(scale, value), "left", MUTED);
  }
  upright(pen, scale.label, left + 65, bottom - height / 2);
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {string} text
 * @param {number} x
 * @param {number} y
 */
function upright(pen, text, x, y) {
  pen.save();
  pen.translate(x, y);
  pen.rotate(-Math.PI / 2);
  label(pen, text, 0, 0, "center", MUTED);
  pen.restore();
}
