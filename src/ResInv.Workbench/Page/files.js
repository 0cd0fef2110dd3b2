// Brings files into the project: dropped, browsed for, or picked from the folder.

import { attempt, edit, upload } from "./api.js";
import { browse, button, refusal, typedIn } from "./controls.js";
import { find, h } from "./dom.js";
import { forgetDrafts, look, notify, repaint, store, view } from "./store.js";

const KEPT = "What is no survey stays in the folder, and can be chosen as topography, positions, a log or a site file.";

export function acceptDrops() {
  const sheet = find("#drop");
  addEventListener("dragover", (event) => {
    event.preventDefault();
    sheet.hidden = !event.dataTransfer?.types.includes("Files");
  });
  addEventListener("dragleave", (event) => {
    if (!event.relatedTarget) sheet.hidden = true;
  });
  addEventListener("drop", (event) => {
    event.preventDefault();
    sheet.hidden = true;
    copyIn([...(event.dataTransfer?.files ?? [])]);
  });
}

/** @param {Record<string, unknown>} more */
export function addButton(text = "Add files…", more = {}) {
  return button(text, async () => copyIn(await browse(true)), more);
}

/**
 * The folder's files that the project does not use yet.
 * @param {State} state
 */
export function unusedFiles(state) {
  const line = (/** @type {string} */ file) =>
    h(
      "div",
      { class: "row" },
      h("span", { class: "grow" }, file),
      button("Add", () => add([file]), { class: "quiet", "aria-label": `Add ${file}` }),
    );
  return h("div", { class: "unused" }, state.unused.map(line));
}

/** @param {State} state */
export function welcome(state) {
  return h(
    "section",
    { id: "welcome", class: "card welcome" },
    h("h2", {}, "From readings to stored groundwater"),
    h(
      "div",
      { class: "target" },
      h("p", {}, "Drop your instrument's files here"),
      addButton("Choose files…", { class: "primary" }),
      h("p", { class: "hint" }, "Syscal, ABEM, AGI Sting, ARES, Lippmann, RES2DINV, R2, pyGIMLi, or a plain table"),
    ),
    state.unused.length > 0 && [h("h3", {}, "Or pick one from the folder"), unusedFiles(state)],
    h(
      "p",
      { class: "hint" },
      `Your work is saved as you go, in ${state.folder}. Data files are never changed, and nothing leaves this computer.`,
    ),
  );
}

/**
 * A project that cannot be read is mended as text, at the line that its error names.
 * @param {NonNullable<State["broken"]>} broken
 */
export function mending({ error, file, text }) {
  const id = "mend";
  const value = store.drafts.get(id) ?? text;
  const oninput = (/** @type {Event} */ event) => {
    if (!store.drafts.has(id)) store.drafts.set("mend-was", text ?? "");
    store.drafts.set(id, typedIn(event));
  };
  const discard = () => {
    forgetDrafts();
    repaint();
  };
  const save = async () => {
    if (await edit({ op: "text", file, was: store.drafts.get("mend-was"), text: store.drafts.get(id) ?? text }, id)) discard();
  };
  return h(
    "section",
    { id: "broken", class: "card welcome" },
    h("h2", {}, "The project cannot be read"),
    refusal(id) || h("p", { class: "error" }, error),
    text !== null && [
      h("label", { for: id }, `Mend ${file} here, or in any editor:`),
      h("textarea", { id, spellcheck: "false", value, oninput }),
      h("div", { class: "row" }, button("Save", save, { class: "primary" }), button("Discard my changes", discard)),
    ],
  );
}

/**
 * All files are copied before any is read, so that a survey finds the side files that came with it.
 * @param {File[]} files
 */
async function copyIn(files) {
  const folder = folderFor(files);
  const names = files.length > 0 && (await attempt("", () => Promise.all(files.map((file) => upload(file, folder)))));
  if (names) await add(names);
}

/**
 * Files that come together get a folder of their own if a name is taken. Renamed, a survey would find an earlier one's side files.
 * @param {File[]} files
 */
function folderFor(files) {
  const present = store.state?.files ?? [];
  if (files.length < 2 || !files.some(({ name }) => present.includes(name))) return "";
  let n = 2;
  while (present.some((file) => file.startsWith(`files-${n}/`))) n++;
  return `files-${n}`;
}

/** @param {string[]} files */
async function add(files) {
  const { added = [], squares = [], refused = [] } = (await edit({ op: "add", files })) ?? {};
  if (added.length > 0) look({ entry: added[0], step: "data" });
  const soundings = squares.map((file) => `${file} is a square sounding. To correct a line with it, choose it under Section, Anisotropy.`);
  if (refused.length + soundings.length > 0) notify([...refused, ...(refused.length > 0 ? [KEPT] : []), ...soundings].join("\n"));
  if (added.length === 0 && soundings.length > 0 && view.entry) look({ step: "section" });
}
