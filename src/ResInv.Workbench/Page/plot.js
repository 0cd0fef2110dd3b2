// A panel with a plot that answers to the pointer and to the keyboard.

import { fill, find, h } from "./dom.js";
import { centreOf, cornersOf, encloses, frameOf, neighbour, tileAt } from "./geometry.js";
import { outline, paint, trace } from "./paint.js";

/** A pointer that has moved further than this, in pixels, draws a lasso and does not click. */
const DRAG = 6;

/** @type {Record<string, Point>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export class Plot {
  /** @type {Scene | null} */
  #scene = null;
  /** @type {Frame | null} */
  #frame = null;
  /** @type {unknown[]} */
  #cause = [];
  /** @type {Point} */
  #zoom = [0, 1];
  /** @type {Point[]} */
  #lasso = [];
  #tile = -1;
  #panel;
  #picture = h("canvas", { "aria-hidden": "true" });
  // The cursor has a canvas of its own, so that moving it does not redraw ten thousand tiles.
  #cursor = h("canvas", { tabindex: 0, role: "application" });
  #readout = h("div", { class: "readout", "aria-live": "polite" });

  /**
   * @param {string} id
   * @param {string} description For those who do not see it.
   */
  constructor(id, description) {
    this.#panel = find(`#${id}`);
    const holder = find(`#${id} .plot`);
    holder.append(this.#picture, this.#cursor, this.#readout);
    new ResizeObserver(() => this.#draw()).observe(holder);
    const cursor = this.#cursor;
    cursor.ariaLabel = `${description} Arrow keys move the cursor, Enter picks, and + and − zoom.`;
    cursor.onpointerdown = (event) => this.#press(event);
    cursor.onpointermove = (event) => this.#move([event.offsetX, event.offsetY]);
    cursor.onpointerup = (event) => this.#release([event.offsetX, event.offsetY]);
    cursor.onpointerleave = () => this.#point(-1);
    cursor.onkeydown = (event) => this.#key(event);
    cursor.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
  }

  /**
   * @param {Child[]} bar The heading and the controls.
   * @param {Scene} scene
   * @param {unknown[]} cause All that decides the picture, which is redrawn only if that changes.
   */
  show(bar, scene, cause, isStale = false) {
    fill(/** @type {Element} */ (this.#panel.firstElementChild), bar);
    if (this.#scene?.mosaic.corners.length !== scene.mosaic.corners.length) this.#tile = -1;
    this.#scene = scene;
    this.#picture.classList.toggle("stale", isStale);
    this.#cursor.classList.toggle("picking", Boolean(scene.onPick));
    const wasHidden = this.#panel.hidden;
    this.#panel.hidden = false;
    if (wasHidden || cause.some((item, n) => item !== this.#cause[n])) {
      this.#cause = cause;
      this.#draw();
    }
  }

  /**
   * Says which result the picture is of, for tests and benchmarks.
   * @param {string} version
   */
  stamp(version) {
    this.#panel.dataset.version = version;
  }

  hide() {
    this.#panel.hidden = true;
    this.#zoom = [0, 1];
  }

  focus() {
    this.#cursor.focus();
  }

  #draw() {
    const { clientWidth, clientHeight } = this.#picture;
    if (!this.#scene || clientWidth === 0) return;
    this.#frame = frameOf(this.#scene, clientWidth, clientHeight, this.#zoom);
    paint(blank(this.#picture), this.#scene, this.#frame);
    this.#point(this.#tile);
  }

  /**
   * Puts the cursor on a tile, or on none.
   * @param {number} tile
   * @param {Point} [at]
   */
  #point(tile, at) {
    const [scene, frame, pen] = [this.#scene, this.#frame, blank(this.#cursor)];
    this.#tile = tile;
    this.#readout.textContent = scene && tile >= 0 ? scene.describe(tile, at ?? centreOf(scene.mosaic, tile)) : "";
    if (!scene || !frame) return;
    if (this.#isDragging()) {
      trace(pen, frame, this.#lasso.map(frame.at));
      pen.fillStyle = "#ffffff55";
      pen.fill();
    } else if (tile >= 0) {
      trace(pen, frame, cornersOf(scene.mosaic, tile));
    }
    pen.closePath();
    outline(pen);
  }

  #isDragging() {
    const [first] = this.#lasso;
    return Boolean(this.#scene?.onLasso) && this.#lasso.some(([x, y]) => Math.hypot(x - first[0], y - first[1]) > DRAG);
  }

  /** @param {PointerEvent} event */
  #press(event) {
    if (event.button !== 0) return;
    this.#cursor.setPointerCapture(event.pointerId);
    this.#lasso = [[event.offsetX, event.offsetY]];
  }

  /** @param {Point} pixel */
  #move(pixel) {
    if (!this.#scene || !this.#frame) return;
    if (this.#lasso.length > 0) this.#lasso.push(pixel);
    const at = this.#frame.at(pixel);
    this.#point(at[0] < this.#frame.from || at[0] > this.#frame.to ? -1 : tileAt(this.#scene.mosaic, at), at);
  }

  /** @param {Point} pixel */
  #release(pixel) {
    const [scene, frame, lasso, dragged] = [this.#scene, this.#frame, this.#lasso, this.#isDragging()];
    this.#lasso = [];
    if (!scene || !frame || lasso.length === 0) return;
    this.#move(pixel);
    if (dragged)
      scene.onLasso?.((point) => point[0] >= frame.left && point[0] <= frame.left + frame.width && encloses(lasso, point), frame);
    else scene.onPick?.(this.#tile, frame.at(pixel), pixel, frame);
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    const [scene, frame] = [this.#scene, this.#frame];
    if (!scene || !frame || event.ctrlKey || event.metaKey || event.altKey) return;
    const tile = Math.max(0, this.#tile);
    const at = centreOf(scene.mosaic, tile);
    if (event.key in ARROWS) {
      this.#point(this.#tile < 0 ? 0 : neighbour(scene.mosaic, frame, tile, ARROWS[event.key], event.shiftKey ? 60 : 0.01));
      const x = centreOf(scene.mosaic, this.#tile)[0];
      if (x < frame.from || x > frame.to) this.#magnify(1, 0, (x - (frame.from + frame.to) / 2) / (frame.to - frame.from));
    } else if ((event.key === "Enter" || event.key === " ") && this.#tile >= 0) {
      scene.onPick?.(tile, at, [frame.x(at[0]), frame.y(at[1])], frame);
    } else if (event.key === "+" || event.key === "-") {
      this.#magnify(event.key === "+" ? 0.5 : 2, (at[0] - frame.from) / (frame.to - frame.from));
    } else {
      return;
    }
    event.preventDefault();
  }

  /** @param {WheelEvent} event */
  #wheel(event) {
    if (!this.#frame) return;
    event.preventDefault();
    const { left, width } = this.#frame;
    this.#magnify(Math.exp(event.deltaY / 400), (event.offsetX - left) / width, event.deltaX / width);
  }

  /**
   * Zooms along the line, which is where readings crowd.
   * @param {number} factor On the length shown.
   * @param {number} about The share of the width that stays in its place.
   * @param {number} shift In widths.
   */
  #magnify(factor, about, shift = 0) {
    const [from, to] = this.#zoom;
    const length = Math.min(1, Math.max(0.01, (to - from) * factor));
    const start = Math.min(1 - length, Math.max(0, from + about * (to - from - length) + shift * length));
    this.#zoom = [start, start + length];
    this.#draw();
  }
}

/**
 * Clears a canvas at the screen's own resolution, and gives a pen in CSS pixels.
 * @param {HTMLCanvasElement} canvas
 */
function blank(canvas) {
  canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
  canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.scale(devicePixelRatio, devicePixelRatio);
  return pen;
}
