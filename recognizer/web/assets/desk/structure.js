// Mending the structure: splitting and joining blocks, and saying what each is. See page/edits.py.

import { button, icon, keyCap, make, menu, say, setText, words } from "./dom.js";
import { addEdit, removeSelected } from "./editing.js";
import { choose, neighbour } from "./moving.js";
import { blockOf, isDoubtful, onChange, state, textOf, wordsOf } from "./state.js";

const KINDS = [
  ["paragraph", 0], ["verse", 0],
  ["heading", 1], ["list_item", 1],
  ["heading", 2], ["list_item", 2],
  ["heading", 3], ["table", 0],
  ["running_head", 0], ["picture", 0],
  ["footnote", 0], ["caption", 0],
];

// A new block begins before the chosen word, or after it if the caret is at its end.
// A block can begin only at a word that was read. So if Space has made several of this one, those on
// one side of the caret move in with a neighbour.
export function splitAtCaret(caret = 0) {
  const { chosen } = state;
  const text = textOf(chosen);
  const cut = text[caret] === " " ? caret : text.slice(0, caret).lastIndexOf(" ") + 1;
  const [head, tail] = [text.slice(0, cut).trim(), text.slice(cut).trim()];
  const own = wordsOf(blockOf(chosen).rows.flat());
  const hosts = [neighbour(1), neighbour(-1)].filter((word) => own.includes(word));
  const host = hosts.find((word) => !isDoubtful(word)) ?? hosts[0]; // typing in it would hide its doubt
  let word = chosen;
  let texts = [];
  if (text && !text.slice(caret).trim()) word = neighbour(1);
  else if (head && host !== undefined && host === neighbour(1)) [word, texts] = [host, [[chosen, head], [host, `${tail} ${textOf(host)}`.trim()]]];
  else if (head && host !== undefined) texts = [[host, `${textOf(host)} ${head}`.trim()], [chosen, tail]];
  if (word === undefined) return;
  addEdit({ action: "split", word }, texts);
  choose(word, 0);
}

export const joinBlock = () => addEdit({ action: "join", word: state.chosen });

// The selected words, or else the whole block of the chosen one.
function mark(kind, level) {
  const last = state.selected[state.selected.length - 1] ?? null;
  addEdit({ action: "mark", word: state.chosen, last, kind, level });
}

function andClose(action) {
  return () => {
    structureMenu.open = false;
    action();
    state.tapSelects = false;
    choose(state.chosen, Infinity);
  };
}

const nameOfKind = (kind, level) => say(`kind.${kind}`, { level });

const face = make("span");
const kindButtons = KINDS.map(([kind, level]) => make("button", { type: "button", onclick: andClose(() => mark(kind, level)) }));
const removeButton = button("remove_selected", andClose(() => removeSelected()), icon("backspace"), words("remove_selected"), keyCap("Delete"));

export const structureMenu = menu(
  "structure",
  [icon("segment"), face],
  button("split", andClose(() => splitAtCaret()), icon("keyboard_return"), words("split"), keyCap("Ctrl+Enter")),
  button("join", andClose(joinBlock), icon("merge"), words("join"), keyCap("Backspace")),
  removeButton,
  make("hr"),
  make("div", { class: "kinds" }, ...kindButtons),
);

onChange(() => {
  if (!state.page) return;
  const block = blockOf(state.chosen);
  const kind = block.pictures ? "picture" : block.kind;
  const level = ["heading", "list_item"].includes(kind) ? Math.max(block.level, 1) : 0;
  setText(face, nameOfKind(kind, level));
  removeButton.hidden = !state.selected.length;
  KINDS.forEach((each, index) => {
    setText(kindButtons[index], nameOfKind(...each));
    kindButtons[index].setAttribute("aria-pressed", each[0] === kind && each[1] === level);
  });
});
