// Find and replace in the whole document. The server finds (search.py); replacing is typing.

import { button, icon, make, persian, say, setText, words } from "./dom.js";
import { history, retypeAnywhere } from "./editing.js";
import { command, lastCommand, sendSoon } from "./link.js";
import { choose, turnTo, wantedPage } from "./moving.js";
import { changed, onChange, state, unreadPages } from "./state.js";

const TYPING_PAUSE = 250; // milliseconds without a key, after which the server is asked

const field = (name) => make("input", { type: "text", dir: "auto", "data-label": name, spellcheck: false });
const phrase = field("find.phrase");
const replacement = field("find.replacement");
const whole = make("input", { type: "checkbox", onchange: ask });
const count = make("small", { class: "count", role: "status" });
const unread = make("button", { type: "button", class: "unread", onclick: () => command({ do: "read_all" }) });

export const findButton = button("find", () => (state.find ? closeFind() : openFind()), icon("search"));
export const findBar = make(
  "div",
  // Pressing a button here leaves the caret in its field.
  { class: "find-bar", role: "search", hidden: "", onmousedown: (event) => event.target.closest("button") && event.preventDefault() },
  make("div", {}, phrase, count, button("find.previous", () => go(-1), icon("keyboard_arrow_up")), button("find.next", () => go(1), icon("keyboard_arrow_down"))),
  make("div", {}, replacement, button("find.replace", replaceOne, words("find.replace")), button("find.all", replaceAll, words("find.all"))),
  make("div", {}, make("label", {}, whole, words("find.whole")), unread, button("find.close", closeFind, icon("close"))),
);

let cursor = null; // [page, word, offset] of the match that the visitor is at
let waiting = null; // what to do once the server has found the matches of the text as it is now
let replaced = null; // the last "replace all": its count, and its step in the history
export let hasJustReplaced = false; // and has not typed here since; then Ctrl+Z is for the text

const placeOf = (match) => [match.page, match.words[0], match.start];
const compare = (a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2];
const isFresh = () => String(state.found?.find) === String(state.find) && !lastCommand("type", "edit", "box");
const matches = () => [...state.found.matches].sort((a, b) => compare(placeOf(a), placeOf(b)));
const current = () => matches().findIndex((match) => cursor && compare(placeOf(match), cursor) === 0);

const lastStep = () => history.done[history.done.length - 1];

function whenFresh(action) {
  waiting = action;
  changed();
}

export function openFind() {
  findBar.hidden = false;
  phrase.focus();
  phrase.select();
  ask();
}

function closeFind() {
  state.find = waiting = null;
  hasJustReplaced = false;
  document.activeElement.blur();
  if (state.page) choose(state.chosen);
  changed();
}

function ask() {
  state.find = [persian(phrase.value), whole.checked, false];
  cursor = null;
  replaced = null;
  sendSoon(TYPING_PAUSE);
  go(1);
}

// Onwards (step 1) or back (-1), and round again. A new search begins at the page on show.
function go(step) {
  whenFresh(() => {
    const all = step > 0 ? matches() : matches().reverse();
    const from = cursor ?? [wantedPage(), -1, 0];
    const match = all.find((each) => compare(placeOf(each), from) * step > 0) ?? all[0];
    if (!match) return;
    cursor = placeOf(match);
    if (match.page !== wantedPage()) turnTo(match.page, () => match.words[0]);
    else if (state.page && match.page === state.desk.number) choose(match.words[0]);
  });
}

// From the last to the first, so that the offsets of the earlier ones stay true.
function replace(list) {
  const changes = new Map(); // "page word" → {page, word, text, was}
  const pieces = persian(replacement.value).split(" ");
  let count = 0;
  for (const match of [...list].reverse()) {
    const { page, words: numbers, start, end } = match;
    const texts = numbers.map((word, index) => changes.get(`${page} ${word}`)?.text ?? match.texts[index]);
    // Word for word if the counts agree, so that each keeps its place on the page.
    const fresh = pieces.length === numbers.length ? [...pieces] : [pieces.join(" ")];
    fresh[0] = texts[0].slice(0, start) + fresh[0];
    fresh[fresh.length - 1] += texts[texts.length - 1].slice(end);
    if (fresh.join(" ") === texts.join(" ")) continue;
    count += 1;
    numbers.forEach((word, index) => {
      changes.set(`${page} ${word}`, { page, word, text: fresh[index] ?? "", was: match.typed[index] });
    });
  }
  hasJustReplaced = true;
  return { count, step: count ? retypeAnywhere([...changes.values()]) : lastStep() };
}

function replaceOne() {
  whenFresh(() => {
    const match = matches()[current()];
    if (match) {
      cursor = [match.page, match.words[0], match.start + replacement.value.length - 0.5];
      replace([match]);
    }
    go(1);
  });
}

// While we only look, the server sends the first matches. Now we need every one.
function replaceAll() {
  const askForAll = (all) => (state.find = [...state.find.slice(0, 2), all]);
  askForAll(true);
  sendSoon();
  whenFresh(() => {
    askForAll(false);
    replaced = replace(state.found.matches);
    sendSoon();
  });
}

phrase.addEventListener("input", ask);
findBar.addEventListener("input", () => (hasJustReplaced = false));
findBar.addEventListener("keydown", (event) => {
  if (event.key === "Escape") closeFind();
  else if (event.key === "Enter" && event.target === phrase) go(event.shiftKey ? -1 : 1);
  else if (event.key === "Enter" && event.target === replacement) replaceOne();
  else return;
  event.preventDefault();
  event.stopPropagation();
});

function countText() {
  const total = matches().length;
  if (replaced?.count && replaced.step === lastStep()) return say("find.replaced", { count: replaced.count });
  if (!total) return phrase.value.trim() ? say("find.none") : "";
  if (total >= state.setup.mostMatches) return say("find.many", { count: total });
  return current() < 0 ? say("find.count", { count: total }) : say("find.at", { at: current() + 1, count: total });
}

onChange(() => {
  if (!state.desk) state.find = null;
  findBar.hidden = !state.find;
  findButton.setAttribute("aria-pressed", Boolean(state.find));
  if (!state.find) return;
  phrase.placeholder = say("find.phrase");
  replacement.placeholder = say("find.replacement");
  unread.hidden = !unreadPages() || state.desk.count === 1;
  unread.disabled = state.desk.readAll;
  setText(unread, say("find.unread", { pages: unreadPages() }));
  if (!isFresh()) return;
  const action = waiting;
  waiting = null;
  action?.();
  if (isFresh()) setText(count, countText());
});
