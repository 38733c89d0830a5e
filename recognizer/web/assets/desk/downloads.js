// The download menu. Asking for a file is an order like any other, so no correction can miss it.

import { icon, make, menu, say, setText, whenNew, words } from "./dom.js";
import { lastOrder, order } from "./link.js";
import { changed, onChange, state } from "./state.js";

const TIME_TO_FETCH = 10000; // milliseconds; then the server may forget the file

const face = make("span");
const formats = make("div");
const highlight = make("input", { type: "checkbox" });
const included = make("small");
export const downloadMenu = menu("download", [icon("download"), face], formats, make("label", {}, highlight, words("highlight")), included);

let isWaiting = false; // only the tab that asked gets the file

function formatButton(format) {
  const onclick = () => {
    order({ do: "write", format, highlight: highlight.checked });
    isWaiting = true;
    downloadMenu.open = false;
    changed();
  };
  const lacksTable = format === "xlsx" && !state.desk.hasTable;
  const about = make("small", {}, say(lacksTable ? "no_table" : `format.${format}`));
  const element = make("button", { type: "button", "data-format": format, onclick }, make("b", {}, format.toUpperCase()), about);
  element.disabled = lacksTable || !Object.keys(state.desk.doubts).length;
  return element;
}

// Streamlit serves the file behind a hidden button, which may appear a moment after the news.
function fetchFile(id) {
  if (state.desk?.file !== id) return;
  const hidden = document.querySelector(`.st-key-file-${id} button`);
  if (!hidden) return setTimeout(fetchFile, 50, id);
  hidden.click();
  setTimeout(() => state.desk?.file === id && !isWaiting && order({ do: "drop_file" }), TIME_TO_FETCH);
}

const build = whenNew(
  () => [state.setup.language, state.desk.hasTable, Object.keys(state.desk.doubts).length > 0],
  () => formats.replaceChildren(...state.setup.formats.map(formatButton)),
);

onChange(() => {
  const { desk } = state;
  if (!desk) return;
  build();
  const isWriting = desk.writing || Boolean(lastOrder("write"));
  const read = Object.keys(desk.doubts).length;
  setText(face, say(isWriting ? "writing" : "download"));
  setText(included, say("included", { read, count: desk.count }));
  included.hidden = desk.count === 1;
  if (isWaiting && !isWriting) {
    isWaiting = false;
    if (desk.file) fetchFile(desk.file);
  }
});
