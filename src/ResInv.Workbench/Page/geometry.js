// Places in a plot.

const MARGIN = { left: 66, right: 92, top: 22, bottom: 52 };
const EXAGGERATIONS = [5, 4, 3, 2, 1.5, 1];

/**
 * Pairs up a flat list of coordinates.
 * @param {number[]} flat
 * @returns {Point[]}
 */
export function points(flat) {
  return Array.from({ length: flat.length / 2 }, (_, n) => [flat[2 * n], flat[2 * n + 1]]);
}

/**
 * @param {Mosaic} mosaic
 * @param {number} tile
 */
export function cornersOf(mosaic, tile) {
  return points(mosaic.corners.slice(8 * tile, 8 * tile + 8));
}

/**
 * @param {Mosaic} mosaic
 * @param {number} tile
 * @returns {Point}
 */
export function centreOf({ corners }, tile) {
  return [(corners[8 * tile] + corners[8 * tile + 4]) / 2, (corners[8 * tile + 1] + corners[8 * tile + 5]) / 2];
}

/**
 * The even-odd rule.
 * @param {Point[]} polygon
 * @param {Point} point
 */
export function encloses(polygon, [x, y]) {
  let inside = false;
  polygon.forEach(([x1, y1], n) => {
    const [x2, y2] = polygon[(n + 1) % polygon.length];
    if (y1 > y !== y2 > y && x < x1 + ((y - y1) * (x2 - x1)) / (y2 - y1)) inside = !inside;
  });
  return inside;
}

/**
 * The tile on top at a place, or −1.
 * @param {Mosaic} mosaic
 * @param {Point} at
 */
export function tileAt(mosaic, at) {
  const { corners } = mosaic;
  for (let tile = corners.length / 8 - 1; tile >= 0; tile--) {
    const side = (/** @type {number} */ corner) => corners[8 * tile + 2 * corner] > at[0];
    const straddles = side(0) !== side(1) || side(0) !== side(2) || side(0) !== side(3);
    if (straddles && encloses(cornersOf(mosaic, tile), at)) return tile;
  }
  return -1;
}

/**
 * The nearest tile in a direction on the screen, for the arrow keys.
 * @param {Mosaic} mosaic
 * @param {Frame} frame
 * @param {number} from
 * @param {Point} direction
 * @param {number} least How many pixels to go at least.
 */
export function neighbour(mosaic, frame, from, [dx, dy], least) {
  const [x0, y0] = centreOf(mosaic, from);
  let [best, bestCost] = [from, Infinity];
  for (let tile = 0; tile < mosaic.corners.length / 8; tile++) {
    const [x, y] = centreOf(mosaic, tile);
    const [right, down] = [frame.x(x) - frame.x(x0), frame.y(y) - frame.y(y0)];
    const [ahead, aside] = [right * dx + down * dy, Math.abs(right * dy - down * dx)];
    const cost = ahead + 2 * aside;
    if (ahead > least && ahead > aside / 8 && cost < bestCost) [best, bestCost] = [tile, cost];
  }
  return best;
}

/**
 * The elevation of solid ground at a distance along a section.
 * @param {Section} section
 * @param {number} x
 */
export function groundAt({ solid, plot }, x) {
  return interpolate(points(solid?.length ? solid : plot.ground), x);
}

/**
 * Linear between points in order of x, and constant beyond them.
 * @param {Point[]} known
 * @param {number} x
 */
export function interpolate(known, x) {
  const next = known.findIndex(([along]) => along >= x);
  if (next <= 0) return known[next === 0 ? 0 : known.length - 1][1];
  const [[x1, y1], [x2, y2]] = [known[next - 1], known[next]];
  return y1 + ((y2 - y1) * (x - x1)) / (x2 - x1);
}

/**
 * Fits a scene into a canvas.
 * @param {Scene} scene
 * @param {number} canvasWidth
 * @param {number} canvasHeight
 * @param {Point} zoom The part of its length that is shown, from 0 to 1.
 * @returns {Frame}
 */
export function frameOf({ mosaic, mostExaggeration }, canvasWidth, canvasHeight, zoom) {
  let [first, last, low, high] = [Infinity, -Infinity, mosaic.downwards ? 0 : Infinity, -Infinity];
  for (const flat of [mosaic.corners, mosaic.electrodes]) {
    for (let n = 0; n < flat.length; n += 2) {
      [first, last] = [Math.min(first, flat[n]), Math.max(last, flat[n])];
      [low, high] = [Math.min(low, flat[n + 1]), Math.max(high, flat[n + 1])];
    }
  }
  const [from, to] = zoom.map((part) => first + part * (last - first));
  const room = [Math.max(40, canvasWidth - MARGIN.left - MARGIN.right), Math.max(40, canvasHeight - MARGIN.top - MARGIN.bottom)];
  let [width, height] = room;
  let exaggeration = 1;
  if (mostExaggeration) {
    const trueHeight = (width * (high - low)) / (to - from);
    exaggeration = EXAGGERATIONS.find((factor) => factor <= mostExaggeration && factor * trueHeight <= room[1]) ?? 1;
    height = Math.min(room[1], exaggeration * trueHeight);
    width *= Math.min(1, room[1] / trueHeight);
  }
  const [left, top] = [MARGIN.left + (room[0] - width) / 2, MARGIN.top + (room[1] - height) / 2];
  const [upper, lower] = mosaic.downwards ? [low, high] : [high, low];
  return {
    ...{ left, top, width, height, from, to, low, high, exaggeration },
    x: (value) => left + (width * (value - from)) / (to - from),
    y: (value) => top + (height * (value - upper)) / (lower - upper),
    at: ([x, y]) => [from + ((x - left) * (to - from)) / width, upper + ((y - top) * (lower - upper)) / height],
  };
}
