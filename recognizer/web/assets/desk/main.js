// The desk: its parts put together. Streamlit calls the default export with each new answer.
// There is one desk for the life of the tab, so a redrawn screen loses neither caret nor zoom.

import { copyText } from "./copying.js";
import { button, icon, make, say, setText, translate, whenNew, words } from "./dom.js";
import { downloadMenu, notices, unreadOffer } from "./downloads.js";
import { history, redo, undo } from "./editing.js";
import { filesMenu, isArranging, listenForPictures } from "./files.js";
import { findBar, findButton } from "./finding.js";
import { handsButton, handsOpener, handsPane } from "./hands.js";
import { conflictPane, isAllStored, offerPane, storedNote } from "./keeping.js";
import { keyMenu, listenForKeys } from "./keys.js";
import { hangUp, kept, receive } from "./link.js";
import { howPane, loupe } from "./loupe.js";
import { arrive, choose, leaveHiddenWord, wantedPage } from "./moving.js";
import { doubtsHere, pager } from "./pager.js";
import { picturePane } from "./picture.js";
import { changed, narrow, onChange, state } from "./state.js";
import { textPane } from "./text.js";

const status = make("span", { class: "status", role: "status" });
const undoButton = button("undo", undo, icon("undo"));
const redoButton = button("redo", redo, icon("redo"));
const copyButton = button("copy", copy, icon("content_copy"));
const wholePage = button("whole_page", toggleWholePage, icon("image"));
const bar = make("progress", { max: 1 });
const waiting = make("p", { class: "waiting" });
const remark = make("p", { class: "note", role: "status" });
const panes = make("div", { class: "panes" }, picturePane, make("section", { class: "proof" }, loupe, textPane));
const unstored = make("p", { class: "notices", role: "alert" }, words("cannot_store"));
const tools = make("div", { class: "commands" }, status, wholePage, undoButton, redoButton, findButton, handsButton, copyButton, filesMenu, keyMenu, downloadMenu);
const desk = make("div", { class: "desk" }, make("header", {}, pager, tools), bar, unstored, notices, conflictPane, unreadOffer, findBar, offerPane, waiting, panes, howPane);
const handsAlone = make("div", { class: "hands-alone" }, handsOpener); // while no document is open
const root = make("div", { class: "desk-root" }, remark, handsAlone, storedNote, desk);

function copy() {
  if (copyText()) setText(status, say("copied"));
}

function toggleWholePage() {
  wholePage.setAttribute("aria-pressed", desk.classList.toggle("shows-page"));
  choose(state.chosen);
}

// The desk reaches to the foot of the window, whatever stands above it.
function fitWindow() {
  const scrolled = root.closest("[data-testid=stMain]")?.scrollTop ?? 0;
  desk.style.setProperty("--above", `${Math.round(desk.getBoundingClientRect().top + scrolled)}px`);
}

function drawProgress() {
  const { progress, readAll, doubts, count, writing } = state.desk;
  const share = progress?.share ?? 0;
  bar.classList.toggle("idle", !progress && !writing);
  bar.value = writing ? writing.share : readAll ? (Object.keys(doubts).length + share) / count : share;
  setText(waiting, progress?.label ?? "");
  waiting.hidden = Boolean(state.page || state.offer);
}

handsAlone.append(handsPane);
onChange(whenNew(() => state.setup.language, () => translate(root)));
onChange(() => {
  remark.hidden = !state.isGone;
  setText(remark, say("gone"));
  desk.hidden = !state.desk;
  handsAlone.hidden = Boolean(state.desk);
  if (handsPane.parentNode !== (state.desk ? desk : handsAlone)) (state.desk ? findBar : handsOpener).after(handsPane);
  // While anything has the class "unsaved", the browser asks before it leaves.
  desk.classList.toggle("unsaved", Boolean(state.desk?.unsaved) && !isAllStored());
  if (!state.desk) return;
  // Until the offer is answered nothing can be corrected, as that would replace what is stored.
  desk.classList.toggle("offering", Boolean(state.offer));
  desk.classList.toggle("arranging", isArranging());
  panes.hidden = !state.page || Boolean(state.offer);
  unstored.hidden = !state.cannotStore;
  panes.classList.toggle("turning", wantedPage() !== state.desk.number);
  desk.setAttribute("aria-busy", kept.commands.length > 0);
  undoButton.disabled = !history.done.length;
  redoButton.disabled = !history.undone.length;
  copyButton.disabled = wholePage.disabled = !state.page;
  const doubts = state.page ? doubtsHere() : null;
  const summary = doubts === null ? "" : say(doubts ? "doubts" : "no_doubts", { doubts });
  setText(status, state.isOffline ? say("offline") : (state.desk.writing?.label ?? summary));
  status.classList.toggle("has-doubts", Boolean(doubts) || state.isOffline);
  drawProgress();
});

state.byTouch = matchMedia("(pointer: coarse)").matches;
root.addEventListener("pointerdown", (event) => (state.byTouch = event.pointerType === "touch"), true);
narrow.addEventListener("change", () => state.setup && changed());
const sizeWatch = new ResizeObserver(() => requestAnimationFrame(fitWindow));
listenForKeys(root);
listenForPictures(root);

// On a phone the desk fills the window. Errors, progress and the password's form stand above it.
const showWhatIsAbove = () => root.closest("[data-testid=stMain]")?.scrollTo(0, 0);
document.addEventListener("change", ({ target }) => target.closest(".st-key-page-more, .st-key-page-hands") && state.desk && showWhatIsAbove(), true);

const styled = Promise.all(
  ["desk", "bars", "picture", "text", "how", "hands"].map((name) => new Promise((onload) => {
    const href = new URL(`${name}.css`, import.meta.url);
    document.head.append(make("link", { rel: "stylesheet", href, onload, onerror: onload }));
  })),
);

export default (component) => styled.then(() => draw(component));

const hasTrouble = () => state.desk && (state.desk.hasTrouble || state.hands.hasTrouble);

function draw({ data, parentElement, setStateValue }) {
  const isBack = root.parentNode !== parentElement; // from another screen, or here for the first time
  if (isBack) {
    parentElement.append(root);
    sizeWatch.disconnect();
    sizeWatch.observe(root.closest("[data-testid=stMainBlockContainer]"));
  }
  const before = { stamp: state.stamp, id: state.desk?.id, count: state.desk?.count, hasTrouble: hasTrouble() };
  const post = (message) => setStateValue("message", message);
  receive(data, post);
  const isNewPage = state.page && state.stamp !== before.stamp;
  if (isNewPage) Object.assign(state, { chosen: state.page.start, selected: [] });
  if (state.setup) changed();
  fitWindow();
  if (isNewPage) arrive();
  else if (isBack && state.page) choose(state.chosen, Infinity);
  if (state.page) leaveHiddenWord();
  const isOther = state.desk && (state.desk.id !== before.id || state.desk.count !== before.count);
  if (isOther && narrow.matches && !document.querySelector(".st-key-page-more [role=alert]")) desk.scrollIntoView();
  if (hasTrouble() && !before.hasTrouble) showWhatIsAbove();
  return () => hangUp(post);
}
