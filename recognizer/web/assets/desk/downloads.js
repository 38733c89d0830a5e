// The download menu. Asking for a file is a command like any other, so no correction can miss it.

import { button, digits, icon, make, menu, say, setText, translate, whenNew, words } from "./dom.js";
import { lastCommand, command } from "./link.js";
import { changed, onChange, state, unreadPages } from "./state.js";

const TIME_TO_FETCH = 10000; // milliseconds; then the server may forget the file

const face = make("span");
const formats = make("div");
const highlight = make("input", { type: "checkbox" });
const included = make("small");
export const downloadMenu = menu("download", [icon("download"), face], formats, make("label", {}, highlight, words("highlight")), included);

let isWaiting = false; // only the tab that asked gets the file

let wanted = null; // the format that waits for the unread pages

function write(format) {
  command({ do: "write", format, highlight: highlight.checked });
  isWaiting = true;
  wanted = null;
  changed();
}

// Saved work holds its unread pages too. Any other file would lack them, so we ask first.
export function download(format) {
  downloadMenu.open = false;
  if (format === "harfkhan" || !unreadPages()) return write(format);
  wanted = format;
  changed();
  readFirst.focus();
}

function cancel() {
  wanted = null;
  changed();
}

const unreadText = make("span");
const readFirst = button("unread.read", () => (command({ do: "read_all" }), changed()), words("unread.read"));
const onlyRead = button("unread.skip", () => write(wanted), words("unread.skip"));
export const unreadOffer = make("div", { class: "notices unread-offer", role: "alert" }, make("p", {}, unreadText, " ", readFirst, " ", onlyRead), button("box.cancel", cancel, icon("close")));

function drawUnreadOffer() {
  if (wanted && !unreadPages()) return write(wanted);
  unreadOffer.hidden = !wanted;
  if (!wanted) return;
  readFirst.hidden = state.desk.readAll || Boolean(lastCommand("read_all"));
  setText(unreadText, say(readFirst.hidden ? "unread.reading" : "unread", { pages: unreadPages(), count: state.desk.count }));
}

function formatButton(format) {
  const onclick = () => download(format);
  const lacksTable = format === "xlsx" && !state.desk.hasTable;
  const about = make("small", {}, say(lacksTable ? "no_table" : `format.${format}`));
  const element = make("button", { type: "button", "data-format": format, onclick }, make("b", {}, format === "harfkhan" ? say("save") : format.toUpperCase()), about);
  element.disabled = lacksTable || !Object.keys(state.desk.doubts).length;
  return element;
}

// Streamlit serves the file behind a hidden button, which may appear a moment after the news.
function fetchFile(id) {
  if (state.desk?.file !== id) return;
  const hidden = document.querySelector(`.st-key-file-${id} button`);
  if (!hidden) return setTimeout(fetchFile, 50, id);
  hidden.click();
  setTimeout(() => state.desk?.file === id && !isWaiting && command({ do: "drop_file" }), TIME_TO_FETCH);
}

// What the last file's writer had to say, such as what became of a PDF's own text.
export const notices = make("div", { class: "notices", role: "status" });

function noticeOf({ key, source, pages, details }) {
  const listed = (items) => items.join(say("comma"));
  const where = pages.length && state.desk.count > 1 ? say("notice.pages", { pages: listed(runsOf(pages)) }) : "";
  // A PDF's notices count its own pages, which among several files are not the document's.
  const isOwn = state.files.length > 1 && (key.startsWith("text_") || key === "copying_forbidden");
  return make("p", {}, ...(isOwn ? [make("bdi", {}, source), ": "] : []), [say(`notice.${key}`), where].join(" "), " ", make("bdi", {}, listed(details)));
}

// [1, 2, 3, 7] as ["1–3", "7"].
function runsOf(pages) {
  const starts = pages.filter((page) => !pages.includes(page - 1));
  const ends = pages.filter((page) => !pages.includes(page + 1));
  return starts.map((start, index) => (start === ends[index] ? digits(start) : `${digits(start)}–${digits(ends[index])}`));
}

const showNotices = whenNew(
  () => [state.desk.notices, state.setup.language],
  () => {
    const close = button("notice.close", () => command({ do: "drop_notices" }), icon("close"));
    notices.replaceChildren(make("div", {}, ...state.desk.notices.map(noticeOf)), close);
    notices.hidden = !state.desk.notices.length;
    translate(notices);
  },
);

const build = whenNew(
  () => [state.setup.language, state.desk.hasTable, Object.keys(state.desk.doubts).length > 0],
  () => formats.replaceChildren(...state.setup.formats.map(formatButton)),
);

onChange(whenNew(() => state.desk?.document, () => (wanted = null)));
onChange(() => {
  const { desk } = state;
  if (!desk) return;
  build();
  showNotices();
  drawUnreadOffer();
  const isWriting = desk.writing || Boolean(lastCommand("write"));
  const read = Object.keys(desk.doubts).length;
  setText(face, say(isWriting ? "writing" : "download"));
  setText(included, say("included", { read, count: desk.count }));
  included.hidden = desk.count === 1;
  if (isWaiting && !isWriting) {
    isWaiting = false;
    if (desk.file) fetchFile(desk.file);
  }
});
