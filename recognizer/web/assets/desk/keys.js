// The keyboard. Ctrl+Z goes by the key's place, so it also works with a Persian layout.

import { icon, keyCap, make, menu, words } from "./dom.js";
import { download } from "./downloads.js";
import { confirmAndGoOn, join, nextGuess, redo, removeSelected, takeGuess, undo } from "./editing.js";
import { isArranging } from "./files.js";
import { hasJustReplaced, openFind } from "./finding.js";
import { choose, goToDoubt, neighbour, startsOver, turnTo, wantedPage } from "./moving.js";
import { movingEnd, selectOneMore, selectPage, selectUpTo } from "./selecting.js";
import { blockOf, shownWords, state, textOf, wordsOf } from "./state.js";
import { joinBlock, splitAtCaret } from "./structure.js";
import { wordElements } from "./text.js";

const KEYS = {
  doubt: "Tab",
  right: "Enter",
  other: "F2",
  undo: "Ctrl+Z",
  find: "Ctrl+F",
  split: "Ctrl+Enter",
  select: "Shift+← →",
  save: "Ctrl+S",
  move: "← ↑ ↓ →",
  turn: "PgUp PgDn",
  leave: "Esc",
};

const FIELDS = "input:not([type=checkbox], [type=radio])";

let hasJustSelectedWord = false; // with Ctrl+A; a second press selects the page

export const keyMenu = menu(
  "keys",
  [icon("keyboard")],
  ...Object.entries(KEYS).map(([name, keys]) => make("p", {}, words(`key.${name}`), keyCap(keys))),
);

// How many characters of the word are before the caret, or null if some are selected.
function caretIn(element) {
  const { isCollapsed, focusNode, focusOffset } = getSelection();
  if (!isCollapsed || !element.contains(focusNode)) return null;
  const before = new Range();
  before.setStart(element, 0);
  before.setEnd(focusNode, focusOffset);
  return before.toString().length;
}

// Is the caret at the word's start (step -1) or its end (1)?
const isAtEdge = (element, step) => caretIn(element) === (step < 0 ? 0 : element.textContent.length);

function stepOut(element, step) {
  if (state.selected.length) return choose(step < 0 ? state.chosen : state.selected[state.selected.length - 1], step < 0 ? 0 : Infinity);
  if (!isAtEdge(element, step) || neighbour(step) === undefined) return false;
  choose(neighbour(step), step < 0 ? Infinity : 0);
}

const isWhollySelected = (element) => getSelection().toString() === element.textContent;

// Within a word the browser selects letters. Past its edge, we select words.
function selectOutwards(element, step) {
  const isAtEnd = getSelection().focusOffset === (step < 0 ? 0 : element.textContent.length);
  if (!state.selected.length && !isAtEnd && !isWhollySelected(element)) return false;
  selectOneMore(step);
}

// Deleting the space between two words joins them, also over the end of a line, but never across
// cells or tabs. At the very start of a paragraph, Backspace joins that to the one before.
function joinWith(element, step) {
  if (state.selected.length) return removeSelected();
  if (!isAtEdge(element, step)) return false;
  const shown = shownWords();
  const at = shown.indexOf(state.chosen);
  const beyond = (step < 0 ? shown.slice(0, at).reverse() : shown.slice(at + 1)).filter(textOf);
  const other = wordElements[beyond[0]];
  const [line, otherLine] = [element, other].map((each) => each?.closest(".line"));
  const isOverLineEnd = line && otherLine && line !== otherLine && line.parentNode === otherLine.parentNode;
  if (other?.parentNode === element.parentNode || isOverLineEnd) {
    return step < 0 ? join(beyond[0], state.chosen) : join(state.chosen, beyond[0]);
  }
  const block = blockOf(state.chosen);
  const before = beyond.length ? blockOf(beyond[0]) : null;
  const isText = (each) => each?.kind !== "table";
  const isFirst = !wordsOf(block.rows.flat()).includes(beyond[0]);
  if (step > 0 || !isFirst || !isText(block) || !isText(before) || block.pictures || block.isJoined) return false;
  joinBlock();
}

function stepLine(step, isSelecting) {
  const element = wordElements[movingEnd()];
  const middleOf = (each) => {
    const { x, y, width, height } = each.getBoundingClientRect();
    return [x + width / 2, y + height / 2];
  };
  const [x, y] = middleOf(element);
  const costs = shownWords().flatMap((number) => {
    const [otherX, otherY] = middleOf(wordElements[number]);
    const down = (otherY - y) * step;
    return down > element.offsetHeight / 2 ? [[20 * down + Math.abs(otherX - x), number]] : [];
  });
  if (costs.length) (isSelecting ? selectUpTo : choose)(costs.sort(([a], [b]) => a - b)[0][1]);
}

// An action returns false to leave the key to the browser.
function actionInWord({ key, shiftKey, target }) {
  const rightwards = target.parentNode.dir === "ltr" ? 1 : -1;
  return {
    Tab: () => goToDoubt(shiftKey ? -1 : 1),
    Enter: confirmAndGoOn,
    Escape: () => target.closest(".desk").querySelector(".download summary").focus(),
    ArrowRight: () => (shiftKey ? selectOutwards : stepOut)(target, rightwards),
    ArrowLeft: () => (shiftKey ? selectOutwards : stepOut)(target, -rightwards),
    ArrowDown: () => stepLine(1, shiftKey),
    ArrowUp: () => stepLine(-1, shiftKey),
    Home: () => state.selected.length > 0 && stepOut(target, -1),
    End: () => state.selected.length > 0 && stepOut(target, 1),
    Backspace: () => joinWith(target, -1),
    Delete: () => joinWith(target, 1),
  }[key];
}

function actionWithControl({ key, code, shiftKey, target }) {
  const place = /^[a-z]$/i.test(key) ? `Key${key.toUpperCase()}` : code;
  const anywhere = { KeyF: openFind, KeyH: openFind, KeyS: () => download("harfkhan") };
  if (target.matches(FIELDS) && !hasJustReplaced) return anywhere[place]; // it undoes its own typing
  const inWord = {
    Enter: () => splitAtCaret(caretIn(target) ?? 0),
    KeyA: () => (state.selected.length > 0 || hasJustSelectedWord) && selectPage(),
  };
  const undoing = { KeyZ: shiftKey ? redo : undo, KeyY: redo };
  return anywhere[place] ?? undoing[place] ?? (target.matches(".word") ? inWord[key] ?? inWord[place] : undefined);
}

function actionFor(event) {
  if (event.altKey) return undefined;
  if (event.ctrlKey || event.metaKey) return actionWithControl(event);
  if (event.target.matches(FIELDS)) return undefined;
  const anywhere = {
    PageDown: () => turnTo(wantedPage() + 1),
    PageUp: () => turnTo(wantedPage() - 1),
    F2: () => Boolean(state.page) && takeGuess(nextGuess(event.shiftKey ? -1 : 1)),
  };
  if (event.target.matches(".word")) return anywhere[event.key] ?? actionInWord(event);
  // "Read all" may have been pressed before there was any word to put the caret in.
  const isFirstTab = event.key === "Tab" && !event.shiftKey && startsOver && state.page;
  return isFirstTab ? () => goToDoubt() : anywhere[event.key];
}

export function listenForKeys(root) {
  document.addEventListener("keydown", (event) => {
    const isOurs = root.contains(event.target) || event.target === document.body;
    if (!isOurs || !root.isConnected || !state.desk || state.offer || event.isComposing) return;
    if (isArranging() || event.target.closest(".hands")) return;
    if (!event.target.matches(FIELDS)) state.byTouch = false; // there is a keyboard already
    const action = actionFor(event);
    if (action && action() !== false) event.preventDefault();
    if (!["Control", "Meta"].includes(event.key)) hasJustSelectedWord = (event.ctrlKey || event.metaKey) && event.code === "KeyA";
  });
  root.addEventListener("pointerdown", () => (hasJustSelectedWord = false));
  // A phone's own undo, and its keyboard's Enter, may come without a key.
  root.addEventListener("beforeinput", (event) => {
    const actions = { historyUndo: undo, historyRedo: redo, insertParagraph: confirmAndGoOn, insertLineBreak: confirmAndGoOn };
    if (!event.target.matches(".word") || !actions[event.inputType]) return;
    event.preventDefault();
    actions[event.inputType]();
  });
}
