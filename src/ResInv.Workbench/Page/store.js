// What the page knows. The work itself is in the folder's files; only the way of looking at it is kept here.

const hash = new URLSearchParams(location.hash.slice(1));

/** Kept in the address, so that a reload shows the same. */
export const view = {
  entry: hash.get("entry") ?? "",
  step: hash.get("step") ?? "data",
  colourBy: hash.get("colourBy") ?? "",
  compare: hash.get("compare") ?? "",
  cut: hash.get("cut") ?? "",
  slice: hash.get("slice") ?? "",
  quantity: hash.get("quantity") ?? "",
};

export const store = {
  /** @type {State | null} */
  state: null,
  /** @type {Findings | Readings | null} */
  readings: null,
  /** @type {Section | null} */
  section: null,
  connected: true,
  notice: "",
  /** What a click on the section does. @type {"" | "horizon" | "borehole"} */
  tool: "",
  /** The points of the horizon that is being drawn, as distance and elevation. @type {Point[]} */
  picks: [],
  /** What was typed into a field and is not saved yet, by the field's id. @type {Map<string, string>} */
  drafts: new Map(),
  /** Why the last change of a control was refused, by its id. @type {Map<string, string>} */
  errors: new Map(),
  /** Site values that wait for another, as a law does for the water's resistivity. @type {Map<string, SiteChange[]>} */
  waiting: new Map(),
};

let painter = () => {};
let scheduled = false;

/** @param {() => void} paint */
export function paintWith(paint) {
  painter = paint;
}

export function repaint() {
  if (scheduled) return;
  scheduled = true;
  queueMicrotask(() => {
    scheduled = false;
    painter();
  });
}

/** @param {Partial<typeof view>} change */
export function look(change) {
  if (change.entry !== undefined && change.entry !== view.entry) {
    Object.assign(view, { cut: "", slice: "", quantity: "" });
    Object.assign(store, { readings: null, section: null });
    forgetDrafts();
  }
  if (change.entry !== undefined || change.step !== undefined) Object.assign(store, { tool: "", picks: [] });
  Object.assign(view, change);
  const kept = new URLSearchParams(Object.entries(view).filter(([, value]) => value !== ""));
  history.replaceState(null, "", `${location.pathname}${location.search}#${kept}`);
  repaint();
}

export function forgetDrafts() {
  store.drafts.clear();
  store.errors.clear();
  store.waiting.clear();
}

/** @param {string} text */
export function notify(text) {
  store.notice = text;
  repaint();
}
