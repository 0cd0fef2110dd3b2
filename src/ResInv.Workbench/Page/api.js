// Talks to the server: follows its state, fetches the plots, and sends edits one after the other.

import { forgetDrafts, notify, repaint, store, view } from "./store.js";

/** @type {EventSource | null} */
let stream = null;
let followed = "";
/** @type {Promise<unknown>} */
let queue = Promise.resolve();
const asked = { readings: "", section: "" };

/**
 * @param {string} route
 * @param {Record<string, string>} query
 * @param {RequestInit} options
 * @throws {Error} With the server's own words.
 */
export async function request(route, query = {}, options = {}) {
  const response = await fetch(`${route}?${new URLSearchParams({ entry: view.entry, ...query })}`, options).catch(() => {
    throw new Error("The workbench does not answer, so this was not done.");
  });
  if (response.ok) return response;
  const refusal = await response.json().catch(() => ({ error: response.statusText }));
  throw new Error(refusal.error);
}

/** Listens to the shown entry. A hidden tab lets go, since a browser has only six connections to a server. */
export function follow() {
  if (stream && followed === view.entry && !document.hidden) return;
  stream?.close();
  stream = null;
  if (document.hidden) return;
  if (followed !== view.entry) Object.assign(asked, { readings: "", section: "" });
  followed = view.entry;
  stream = new EventSource(`events?${new URLSearchParams({ entry: followed })}`);
  stream.onmessage = (event) => accept(JSON.parse(event.data));
  stream.onerror = () => {
    store.connected = false;
    repaint();
  };
}

/** Fetches the plots that the state has put out of date. */
export function fetchPlots() {
  const { state } = store;
  const entry = state?.entry;
  if (!state || entry?.name !== view.entry) return;
  if (view.step === "data") {
    latest("readings", "readings", {}, [entry.name, state.revision, entry.fit?.version]);
  }
  if (entry.fit) {
    const cause = [entry.name, entry.fit.version, entry.water?.version, entry.site?.values, view.cut, view.slice, view.quantity];
    latest("section", "model", { cut: view.cut, slice: view.slice, quantity: view.quantity }, cause);
  }
}

/**
 * Saves an edit. If it is refused, the reason appears beside the control of that id, or else at the top.
 * @param {Record<string, unknown>} change
 * @param {string} id
 * @returns {Promise<Answer | null>}
 */
export function edit(change, id = "") {
  const entry = view.entry;
  const send = async () => {
    const body = JSON.stringify({ revision: store.state?.revision, entry, ...change });
    /** @type {Answer} */
    const answer = await (await request("edit", {}, { method: "POST", body })).json();
    store.notice = "";
    accept(answer.state);
    return answer;
  };
  const sent = queue.then(() => attempt(id, send));
  queue = sent;
  return sent;
}

/**
 * What was typed and refused belongs to the state that is left.
 * @param {"undo" | "redo"} op
 */
export function travel(op) {
  forgetDrafts();
  return edit({ op });
}

/**
 * Does something on behalf of a control, and shows a failure beside it.
 * @template T
 * @param {string} id
 * @param {() => Promise<T>} action
 */
export async function attempt(id, action) {
  try {
    const result = await action();
    store.errors.delete(id);
    return result;
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    if (id) store.errors.set(id, message);
    else notify(message);
    return null;
  } finally {
    repaint();
  }
}

/**
 * @param {"start" | "cancel"} action
 * @param {string} job "report", or nothing for the entry's own run.
 */
export function steer(action, job = "") {
  return attempt("", () => request(action, { job }, { method: "POST" }));
}

/**
 * Copies a file into the folder, and returns its name there.
 * @param {File} file
 * @param {string} folder A folder of its own within the workbench's.
 * @returns {Promise<string>}
 */
export async function upload(file, folder = "") {
  // A browser that is refused in the middle of sending tells no reason.
  const most = store.state?.mostUploadBytes ?? 0;
  if (file.size > most) {
    throw new Error(`${file.name}: this file is larger than ${most / 1e6} MB. Copy it into the folder, and pick it from there.`);
  }
  return (await (await request("file", { name: file.name, folder }, { method: "PUT", body: file })).json()).file;
}

/** @param {State} state */
function accept(state) {
  store.connected = true;
  if (state.sequence > (store.state?.sequence ?? 0)) store.state = state;
  repaint();
}

/**
 * Fetches a plot if its cause has changed. Only the answer to the latest request counts.
 * @param {"readings" | "section"} name
 * @param {string} route
 * @param {Record<string, string>} query
 * @param {unknown[]} cause
 */
async function latest(name, route, query, cause) {
  const key = JSON.stringify(cause);
  if (asked[name] === key) return;
  asked[name] = key;
  const plot = await attempt("", async () => (await request(route, query)).json());
  if (asked[name] === key && cause[0] === view.entry) {
    store[name] = plot;
    repaint();
  }
}
