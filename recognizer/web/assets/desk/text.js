// The text, set as headings, paragraphs and tables. The chosen word is edited where it stands.

import { listenForCopies } from "./copying.js";
import { crop, cutOut, wordAt } from "./crop.js";
import { make, persian, reveal, say, setText, whenNew } from "./dom.js";
import { endTyping, type } from "./editing.js";
import { handsLink } from "./hands.js";
import { choose, onChoice } from "./moving.js";
import { listenForDrags, selectUpTo } from "./selecting.js";
import { markOf, narrow, onChange, state, textOf, wordsOf } from "./state.js";

const LABELLED = ["running_head", "page_number", "footnote", "caption", "figure", "formula"];

// Firefox before 136 throws at "plaintext-only". The input handler keeps the text plain anyway.
const EDITABLE = (() => {
  try {
    return (make("span").contentEditable = "plaintext-only");
  } catch {
    return "true";
  }
})();

export const textPane = make("div", { class: "text", role: "group", "data-label": "text" });
export let wordElements = [];
let isComposing = false; // a phone's keyboard is still at work on the word
let groups = []; // [element, the numbers of its words], to hide what is wholly left out

const directionOf = ({ latin }) => (latin ? "ltr" : "rtl");

function group(element, numbers) {
  groups.push([element, numbers]);
  return element;
}

// On a phone there is no room for the page, so each line or cell has its own picture above it.
function stripOf(numbers) {
  const strip = crop(numbers, 0.15);
  strip.classList.add("strip");
  strip.addEventListener("click", (event) => {
    const number = wordAt(event, strip.firstChild, numbers.filter((each) => !state.leftOut.has(each)));
    (state.tapSelects ? selectUpTo : choose)(number);
  });
  return strip;
}

function cellOf(cell) {
  const element = make("span", { class: "cell", dir: directionOf(cell) });
  const hasInk = (number) => state.page.words[number].text || state.page.words[number].doubtful;
  if (narrow.matches && cell.words.some(hasInk)) element.append(stripOf(cell.words.filter(hasInk)));
  for (const number of cell.words) {
    const was = state.page.words[number].text;
    wordElements[number] = make("span", { "data-word": number, "data-was": was, spellcheck: false });
    element.append(wordElements[number], " ");
  }
  return group(element, cell.words);
}

function tableOf(block) {
  const rows = block.rows.map((cells) => {
    const spans = (cell) => ({ rowspan: cell.rows, colspan: cell.columns });
    const contentOf = (cell) => cell.content.flatMap((part) => [...part.pictures.map(cutOut), cellOf(part)]);
    const row = make("tr", {}, ...cells.map((cell) => make("td", spans(cell), ...contentOf(cell))));
    return group(row, row.querySelector(".cut-out") ? [] : wordsOf(cells));
  });
  return make("div", { class: "table", dir: directionOf(block) }, make("table", {}, ...rows));
}

function passageOf(block) {
  const tag = block.kind === "heading" ? `h${Math.min(Math.max(block.level, 1), 3) + 1}` : "p";
  const lines = block.rows.map((cells) =>
    make("span", { class: cells.length > 1 ? "line parted" : "line" }, ...cells.map(cellOf)),
  );
  const pictures = (block.pictures ?? []).map(cutOut);
  const element = make(tag, { class: block.kind, dir: directionOf(block), style: `--level: ${block.level}` }, ...pictures, ...lines);
  if (block.isJoined && state.desk.number > 1) element.dataset.kind = say("joined");
  if (LABELLED.includes(block.kind)) element.dataset.kind = say(`kind.${block.kind}`);
  element.hidden = !pictures.length && !lines.length;
  return element;
}

function blockElement(block) {
  const element = (block.kind === "table" ? tableOf : passageOf)(block);
  const numbers = element.querySelector(".cut-out") ? [] : wordsOf(block.rows.flat());
  return numbers.length ? group(element, numbers) : element;
}

let builtFor = null; // the page's stamp

// Gives true if the caret was in a word, and has to be put back.
function build() {
  const hadCaret = textPane.contains(document.activeElement) && builtFor === state.stamp;
  const scrolled = builtFor === state.stamp ? textPane.scrollTop : 0;
  builtFor = state.stamp;
  wordElements = [];
  groups = [];
  const notes = state.page.warnings.map((name) => make("p", { class: "note" }, say(`warning.${name}`), ...(name === "handwriting" ? [" ", handsLink()] : [])));
  textPane.replaceChildren(...notes, make("div", { class: "blocks", lang: "fa" }, ...state.blocks.map(blockElement)));
  paint();
  textPane.scrollTop = scrolled;
  return hadCaret;
}

function paint() {
  const selected = new Set(state.selected);
  const matches = (state.find && state.found?.matches) || [];
  const found = new Set(matches.filter(({ page }) => page === state.desk.number).flatMap((match) => match.words));
  wordElements.forEach((element, number) => {
    const isChosen = number === state.chosen;
    const states = [isChosen && "chosen", selected.has(number) && "selected", found.has(number) && "found", textOf(number) === "\ufffc" && "inline-picture"];
    const classes = ["word", markOf(number), ...states.filter(Boolean)].join(" ");
    if (!(isChosen && isComposing)) setText(element, textOf(number));
    if (element.className === classes) return;
    element.className = classes;
    element.contentEditable = isChosen ? EDITABLE : "inherit";
  });
  for (const [element, numbers] of groups) {
    element.toggleAttribute("hidden", numbers.length > 0 && numbers.every((n) => state.leftOut.has(n)));
  }
}

// After an edit of the structure, the caret stays where it was.
const rebuild = whenNew(
  () => [state.blocksStamp, narrow.matches, state.setup.language],
  () => {
    const caret = getSelection().isCollapsed ? getSelection().focusOffset : "all";
    if (!build()) return;
    wordElements[state.chosen].focus({ preventScroll: true });
    placeCaret(wordElements[state.chosen], caret);
  },
);

onChange(() => {
  if (!state.page) return;
  rebuild();
  paint();
});

function placeCaret(element, caret) {
  element.normalize();
  if (caret === "all" || !element.firstChild) getSelection().selectAllChildren(element);
  else getSelection().collapse(element.firstChild, Math.min(caret, element.textContent.length));
}

onChoice((caret) => {
  endTyping();
  if (caret === null) return; // it was pressed, so it is in sight, and the browser sets the caret
  const element = wordElements[state.chosen];
  const table = element.closest(".table");
  if (table) reveal(element, table);
  reveal(element, textPane);
  if (state.byTouch || document.activeElement.matches("input[inputmode], .find-bar *")) return;
  element.focus({ preventScroll: true });
  placeCaret(element, caret);
});

// The whole of a table's cell takes a press, so that an empty one is easy to hit.
function pressedWord({ target }) {
  if (target.closest(".strip")) return null;
  return target.closest(".word") ?? [...(target.closest("td")?.querySelectorAll(".word") ?? [])].pop();
}

// A mouse edits at once. A finger first chooses the word, and edits it with a second tap.
textPane.addEventListener("mousedown", (event) => {
  const element = pressedWord(event);
  if (!element) return;
  const number = Number(element.dataset.word);
  if (event.shiftKey || state.tapSelects) {
    event.preventDefault();
    return selectUpTo(number);
  }
  const isFirstTap = state.byTouch && number !== state.chosen;
  if (element === event.target && !isFirstTap) return choose(number, null);
  event.preventDefault();
  choose(number, Infinity);
  if (!isFirstTap) element.focus();
});

// A word holds one line of plain text in Persian letters, whatever is typed, pasted or dropped.
function takeText({ target }) {
  const text = persian(target.textContent).replace(/[\0-\x1f\x7f]/g, " ").slice(0, state.setup.longestText);
  if (!isComposing && (text !== target.textContent || target.children.length)) {
    const caret = target.childNodes.length === 1 ? getSelection().focusOffset : Infinity;
    target.textContent = text;
    placeCaret(target, caret);
  }
  type(text);
}

textPane.addEventListener("input", takeText);
textPane.addEventListener("compositionstart", () => (isComposing = true));
textPane.addEventListener("focusout", () => (isComposing = false));
textPane.addEventListener("compositionend", (event) => {
  isComposing = false;
  const isChosen = event.target === wordElements[state.chosen];
  if (isChosen && event.target.textContent !== textOf(state.chosen)) takeText(event);
});

textPane.addEventListener("paste", (event) => {
  event.preventDefault();
  document.execCommand("insertText", false, event.clipboardData.getData("text/plain").replace(/\s+/g, " "));
});

listenForDrags(textPane);
listenForCopies(textPane);
