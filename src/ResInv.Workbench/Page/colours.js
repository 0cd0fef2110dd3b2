// Colours of values, on the figures' own scales.

/** How much of its colour a cell that the survey does not see keeps. */
const FAINTEST = 0.15;
const FADES = 5;

/**
 * A value's place on a scale, from 0 to 1.
 * @param {Scale} scale
 * @param {number} value
 */
export function fraction(scale, value) {
  const place = scale.isLog ? Math.log : Number;
  return Math.min(1, Math.max(0, (place(value) - place(scale.low)) / (place(scale.high) - place(scale.low))));
}

/**
 * Grey stands for a value that the scale has no place for, such as a negative resistivity.
 * @param {Scale} scale
 * @param {number | null} value
 */
export function colourOf(scale, value, visibility = 1) {
  if (value === null) return "#f1f4f7";
  const place = fraction(scale, value);
  const colour = Number.isNaN(place) ? "#b0b0b0" : scale.colours[Math.round(place * (scale.colours.length - 1))];
  const strength = FAINTEST + ((1 - FAINTEST) * Math.round(visibility * FADES)) / FADES;
  if (strength > 0.99) return colour;
  const channels = [1, 3, 5].map((at) => Math.round(255 - strength * (255 - Number.parseInt(colour.slice(at, at + 2), 16))));
  return `rgb(${channels.join()})`;
}
