// The text, set as headings, paragraphs and tables. The chosen word is edited where it stands.

import { crop, wordAt } from "./crop.js";
import { make, reveal, say, setText, whenNew } from "./dom.js";
import { endTyping, type } from "./editing.js";
import { choose, onChoice } from "./moving.js";
import { markOf, narrow, onChange, state, textOf } from "./state.js";

export const textPane = make("div", { class: "text", role: "group", "data-label": "text" });
export let wordElements = [];
let groups = []; // [element, the numbers of its words], to hide what is wholly left out

const directionOf = ({ latin }) => (latin ? "ltr" : "rtl");
const wordsOf = (cells) => cells.flatMap((cell) => cell.words);

function group(element, numbers) {
  groups.push([element, numbers]);
  return element;
}

// On a phone there is no room for the page, so each line or cell has its own picture above it.
function stripOf(numbers) {
  const strip = crop(numbers, 0.15);
  strip.classList.add("strip");
  strip.addEventListener("click", (event) => {
    choose(wordAt(event, strip.firstChild, numbers.filter((number) => !state.leftOut.has(number))));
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
    const row = make("tr", {}, ...cells.map((cell) => make("td", spans(cell), cellOf(cell))));
    return group(row, wordsOf(cells));
  });
  return make("div", { class: "table", dir: directionOf(block) }, make("table", {}, ...rows));
}

function passageOf(block) {
  const tag = block.kind === "heading" ? `h${Math.min(block.level, 3) + 1}` : "p";
  const lines = block.rows.map((cells) =>
    make("span", { class: cells.length > 1 ? "line parted" : "line" }, ...cells.map(cellOf)),
  );
  const element = make(tag, { class: block.kind, dir: directionOf(block) }, ...lines);
  if (`page.kind.${block.kind}` in state.setup.strings) element.dataset.kind = say(`kind.${block.kind}`);
  return element;
}

const build = whenNew(
  () => [state.stamp, narrow.matches, state.setup.language],
  () => {
    wordElements = [];
    groups = [];
    const notes = state.page.warnings.map((name) => make("p", { class: "note" }, say(`warning.${name}`)));
    const blocks = state.page.blocks.map((block) =>
      group((block.kind === "table" ? tableOf : passageOf)(block), wordsOf(block.rows.flat())),
    );
    textPane.replaceChildren(...notes, make("div", { class: "blocks", lang: "fa" }, ...blocks));
    textPane.scrollTop = 0;
  },
);

onChange(() => {
  if (!state.page) return;
  build();
  wordElements.forEach((element, number) => {
    const isChosen = number === state.chosen;
    const classes = `word ${markOf(number)}${isChosen ? " chosen" : ""}`;
    setText(element, textOf(number));
    if (element.className === classes) return;
    element.className = classes;
    element.contentEditable = isChosen ? "plaintext-only" : "inherit";
  });
  for (const [element, numbers] of groups) {
    element.toggleAttribute("hidden", numbers.length > 0 && numbers.every((n) => state.leftOut.has(n)));
  }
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
  if (state.byTouch || document.activeElement.matches("input[inputmode]")) return;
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
  const isFirstTap = state.byTouch && number !== state.chosen;
  if (element === event.target && !isFirstTap) return choose(number, null);
  event.preventDefault();
  choose(number, Infinity);
  if (!isFirstTap) element.focus();
});

// A word holds one line of plain text, whatever is pasted or dropped into it.
textPane.addEventListener("input", ({ target }) => {
  const text = target.textContent.replace(/[\0-\x1f\x7f]/g, " ").slice(0, state.setup.longestText);
  if (text !== target.textContent || target.children.length) {
    target.textContent = text;
    placeCaret(target, Infinity);
  }
  type(text);
});

textPane.addEventListener("paste", (event) => {
  event.preventDefault();
  document.execCommand("insertText", false, event.clipboardData.getData("text/plain").replace(/\s+/g, " "));
});

// As it stands on the screen: paragraphs run on, and cells are parted by tabs.
export function pageText() {
  const lineOf = (cells) => {
    const texts = [];
    for (const { words, column } of cells) {
      texts[column] = words.filter((n) => !state.leftOut.has(n)).map(textOf).filter(Boolean).join(" ");
    }
    return texts.join("\t");
  };
  const blockOf = ({ kind, rows }) =>
    rows.map(lineOf).filter((line) => line.trim()).join(kind === "table" || kind === "verse" ? "\n" : " ");
  return state.page.blocks.map(blockOf).filter(Boolean).join("\n");
}
