// Every change to the text or the boxes, and taking it back.

import { order } from "./link.js";
import { choose, goToDoubt, turnTo, wantedPage } from "./moving.js";
import { changed, isDoubtful, state, textOf } from "./state.js";

const TYPING_PAUSE = 400; // milliseconds without a key, after which the server is told

// A step holds the orders that do it, and those that undo it.
export const history = { done: [], undone: [] };
let typingStep = null; // a run of keys in one word is one step

export function forgetHistory() {
  history.done = [];
  history.undone = [];
}

export function endTyping() {
  typingStep = null;
}

function take(forth, back, delay = 0) {
  const step = { forth, back, page: state.desk.number, word: state.chosen };
  history.done.push(step);
  history.undone = [];
  typingStep = null;
  forth.forEach((each) => order(each, delay));
  changed();
  return step;
}

const typeOrder = (word, text) => ({
  do: "type",
  page: state.desk.number,
  method: state.desk.method,
  word,
  text,
});

// `texts` is a list of [word number, text].
function retype(texts, delay) {
  const forth = texts.map(([word, text]) => typeOrder(word, text));
  const back = texts.map(([word]) => typeOrder(word, state.typed.get(word) ?? null));
  return take(forth, back, delay);
}

export function type(text) {
  if (typingStep?.word !== state.chosen || typingStep.page !== state.desk.number) {
    typingStep = retype([[state.chosen, text]], TYPING_PAUSE);
    return;
  }
  typingStep.forth = [typeOrder(state.chosen, text)];
  order(typingStep.forth[0], TYPING_PAUSE);
  changed();
}

export function join(first, second) {
  const seam = textOf(first).length;
  if (textOf(second)) retype([[first, textOf(first) + textOf(second)], [second, ""]]);
  choose(first, seam);
}

// The other reader's word; or, once the word has been changed, what was read at first.
export function otherWord() {
  const { text, other } = state.page.words[state.chosen];
  return (textOf(state.chosen) === text ? other : text) || null;
}

export function takeOtherWord() {
  if (!otherWord()) return;
  retype([[state.chosen, otherWord()]]);
  choose(state.chosen);
}

export function confirmAndGoOn() {
  if (isDoubtful(state.chosen)) retype([[state.chosen, textOf(state.chosen)]]);
  choose(state.chosen);
  goToDoubt();
}

export function setRegions(regions) {
  const boxOrder = (regions) => ({ do: "box", page: state.desk.number, regions });
  take([boxOrder(regions)], [boxOrder(state.regions)]);
}

function replay(from, to, direction) {
  const step = from.pop();
  if (!step) return;
  to.push(step);
  typingStep = null;
  step[direction].forEach((each) => order(each));
  if (step.page !== wantedPage()) turnTo(step.page, () => step.word);
  else if (state.page && step.page === state.desk.number) choose(step.word);
  changed();
}

export const undo = () => replay(history.done, history.undone, "back");
export const redo = () => replay(history.undone, history.done, "forth");
