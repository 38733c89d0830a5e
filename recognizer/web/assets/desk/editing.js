// Every change to the text, the structure or the boxes, and taking it back.

import { say, whenNew } from "./dom.js";
import { commandAll } from "./link.js";
import { choose, goToDoubt, turnTo, wantedPage } from "./moving.js";
import { changed, isDoubtful, onChange, state, textOf } from "./state.js";

const TYPING_PAUSE = 400; // milliseconds without a key, after which the server is told

// A step holds the commands that do it, and those that undo it.
export const history = { done: [], undone: [] };
let typingStep = null; // a run of keys in one word is one step

export function forgetHistory() {
  history.done = [];
  history.undone = [];
  typingStep = null;
}

let lastFiles = [];

// When the files are put in another order, the steps follow their pages.
function renumberHistory() {
  const renumbered = (item) => {
    const old = lastFiles.find((file) => item.page < file.first + file.count);
    const now = state.files.find((file) => file.id === old?.id);
    return now ? [{ ...item, page: item.page - old.first + now.first }] : [];
  };
  for (const step of [...history.done, ...history.undone]) {
    [step.forth, step.back] = [step.forth.flatMap(renumbered), step.back.flatMap(renumbered)];
    Object.assign(step, renumbered({ page: step.page })[0] ?? { page: step.forth[0]?.page, word: step.forth[0]?.word ?? 0 });
  }
  for (const name of ["done", "undone"]) history[name] = history[name].filter((step) => step.forth.length);
  lastFiles = state.files;
  typingStep = null;
}

const followFiles = whenNew(() => state.files.map((file) => file.id), renumberHistory);
const followReading = whenNew(() => [state.desk?.document, state.desk?.method, state.hands.chosen], forgetHistory);
onChange(() => {
  followReading();
  if (state.files) followFiles();
});

export function endTyping() {
  typingStep = null;
}

function take(forth, back, delay = 0) {
  const step = { forth, back, page: state.desk.number, word: state.chosen };
  history.done.push(step);
  history.undone = [];
  typingStep = null;
  commandAll(forth, delay);
  changed();
  return step;
}

const onThisPage = (what) => ({ page: state.desk.number, method: state.desk.method, ...what });

// Each change is {page, word, text, was}. `was` is what had been typed there before, or null.
export function retypeAnywhere(changes, delay) {
  const forth = changes.map(({ page, word, text }) => onThisPage({ do: "type", page, word, text }));
  const back = changes.map(({ page, word, was }) => onThisPage({ do: "type", page, word, text: was }));
  return take(forth, back, delay);
}

// `texts` is a list of [word number, text].
function retype(texts, delay) {
  const page = state.desk.number;
  return retypeAnywhere(texts.map(([word, text]) => ({ page, word, text, was: state.typed.get(word) ?? null })), delay);
}

// The chosen word's new text. It also takes the place of any others that are selected.
export function type(text) {
  if (typingStep?.word !== state.chosen || typingStep.page !== state.desk.number) {
    const others = state.selected.slice(1).filter(textOf).map((word) => [word, ""]);
    state.selected = [];
    typingStep = retype([[state.chosen, text], ...others], TYPING_PAUSE);
    return;
  }
  typingStep.forth[0] = { ...typingStep.forth[0], text };
  commandAll([typingStep.forth[0]], TYPING_PAUSE);
  changed();
}

export function removeSelected() {
  endTyping();
  type("");
}

export function join(first, second) {
  const seam = textOf(first).length;
  if (textOf(second)) retype([[first, textOf(first) + textOf(second)], [second, ""]]);
  choose(first, seam);
}

// What was read, and then the readers' other guesses from the likeliest down.
export function guesses() {
  const { text, others } = state.page.words[state.chosen];
  return [text, ...others].filter(Boolean);
}

// Onwards (step 1) or back (-1) through the guesses. From a typed word, back to what was read.
export function nextGuess(step = 1) {
  const all = guesses();
  const at = all.indexOf(textOf(state.chosen));
  const next = at < 0 ? all[0] : all[(at + step + all.length) % all.length];
  return next === textOf(state.chosen) ? undefined : next;
}

export function takeGuess(text) {
  if (!text) return;
  retype([[state.chosen, text]]);
  choose(state.chosen);
}

// Selected words are confirmed even if none is doubtful, so that a hand may learn from their line.
export function confirmAndGoOn() {
  const isOpen = (word) => isDoubtful(word) || (state.selected.length && textOf(word) && !state.typed.has(word));
  const open = (state.selected.length ? state.selected : [state.chosen]).filter(isOpen);
  if (open.length) retype(open.map((word) => [word, textOf(word)]));
  choose(state.chosen);
  goToDoubt();
}

export function setRegions(regions) {
  take([onThisPage({ do: "box", regions })], [onThisPage({ do: "box", regions: state.regions })]);
}

// Any `texts`, as for `retype`, are part of the same step.
export function addEdit(edit, texts = []) {
  if (state.edits.length >= state.setup.mostEdits) return alert(say("too_many_edits"));
  const forth = texts.map(([word, text]) => ({ do: "type", word, text }));
  const back = texts.map(([word]) => ({ do: "type", word, text: state.typed.get(word) ?? null }));
  take([...forth, { do: "edit", edits: [...state.edits, edit] }].map(onThisPage), [...back, { do: "edit", edits: state.edits }].map(onThisPage));
}

function replay(from, to, direction) {
  const step = from.pop();
  if (!step) return;
  to.push(step);
  typingStep = null;
  commandAll(step[direction]);
  if (step.page !== wantedPage()) turnTo(step.page, () => step.word);
  else if (state.page && step.page === state.desk.number) choose(step.word);
  changed();
}

export const undo = () => replay(history.done, history.undone, "back");
export const redo = () => replay(history.undone, history.done, "forth");
