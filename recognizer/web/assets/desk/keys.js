// The keyboard. Ctrl+Z goes by the key's place, so it also works with a Persian layout.

import { icon, keyCap, make, menu, words } from "./dom.js";
import { confirmAndGoOn, join, redo, takeOtherWord, undo } from "./editing.js";
import { choose, goToDoubt, neighbour, turnTo, wantedPage } from "./moving.js";
import { shownWords, state, textOf } from "./state.js";
import { wordElements } from "./text.js";

const KEYS = { doubt: "Tab", right: "Enter", other: "F2", undo: "Ctrl+Z", move: "← ↑ ↓ →", turn: "PgUp PgDn", leave: "Esc" };

export const keyMenu = menu(
  "keys",
  [icon("keyboard")],
  ...Object.entries(KEYS).map(([name, keys]) => make("p", {}, words(`key.${name}`), keyCap(keys))),
);

// Is the caret at the word's start (step -1) or its end (1), with nothing selected?
function isAtEdge(element, step) {
  const { isCollapsed, focusNode, focusOffset } = getSelection();
  if (!isCollapsed || !element.contains(focusNode)) return false;
  const before = new Range();
  before.setStart(element, 0);
  before.setEnd(focusNode, focusOffset);
  return before.toString().length === (step < 0 ? 0 : element.textContent.length);
}

function stepOut(element, step) {
  if (!isAtEdge(element, step) || neighbour(step) === undefined) return false;
  choose(neighbour(step), step < 0 ? Infinity : 0);
}

// Deleting the space between two words joins them, but never across cells or lines.
function joinWith(element, step) {
  if (!isAtEdge(element, step)) return false;
  const isMate = (number) => wordElements[number].parentNode === element.parentNode && textOf(number);
  const mates = shownWords().filter((number) => (number - state.chosen) * step > 0 && isMate(number));
  if (!mates.length) return false;
  if (step < 0) join(mates.at(-1), state.chosen);
  else join(state.chosen, mates[0]);
}

function stepLine(element, step) {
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
  if (costs.length) choose(costs.sort(([a], [b]) => a - b)[0][1]);
}

// An action returns false to leave the key to the browser.
function actionInWord({ key, shiftKey, target }) {
  const rightwards = target.parentNode.dir === "ltr" ? 1 : -1;
  return {
    Tab: () => goToDoubt(shiftKey ? -1 : 1),
    Enter: confirmAndGoOn,
    Escape: () => target.closest(".desk").querySelector(".download summary").focus(),
    ArrowRight: () => !shiftKey && stepOut(target, rightwards),
    ArrowLeft: () => !shiftKey && stepOut(target, -rightwards),
    ArrowDown: () => stepLine(target, 1),
    ArrowUp: () => stepLine(target, -1),
    Backspace: () => joinWith(target, -1),
    Delete: () => joinWith(target, 1),
  }[key];
}

function actionFor(event) {
  if (event.altKey) return undefined;
  if (event.ctrlKey || event.metaKey) {
    const code = /^[a-z]$/i.test(event.key) ? `Key${event.key.toUpperCase()}` : event.code;
    return { KeyZ: event.shiftKey ? redo : undo, KeyY: redo }[code];
  }
  const anywhere = {
    PageDown: () => turnTo(wantedPage() + 1),
    PageUp: () => turnTo(wantedPage() - 1),
    F2: () => Boolean(state.page) && takeOtherWord(),
  };
  return anywhere[event.key] ?? (event.target.matches(".word") ? actionInWord(event) : undefined);
}

export function listenForKeys(root) {
  document.addEventListener("keydown", (event) => {
    const isOurs = root.contains(event.target) || event.target === document.body;
    if (!isOurs || !root.isConnected || !state.desk || event.isComposing) return;
    if (event.target.matches("input[inputmode]")) return;
    state.byTouch = false; // there is a keyboard already
    const action = actionFor(event);
    if (action && action() !== false) event.preventDefault();
  });
  // A phone's own undo, and its keyboard's Enter, may come without a key.
  root.addEventListener("beforeinput", (event) => {
    const actions = { historyUndo: undo, historyRedo: redo, insertParagraph: confirmAndGoOn, insertLineBreak: confirmAndGoOn };
    if (!event.target.matches(".word") || !actions[event.inputType]) return;
    event.preventDefault();
    actions[event.inputType]();
  });
}
