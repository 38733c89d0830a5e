// Learning a hand, and the hands that this browser keeps. The server's end is hands.py.
//
// Stored, version 1: the IndexedDB "harfkhan-hands". Under a hand's id, the store "hands" has
// {version, id, name, lines, time}, and the store "files" has the bytes of its NAME.hand.

import { database } from "../database.js";
import { button, digits, icon, isolated, make, say, setText, translate, whenNew, words } from "./dom.js";
import { fillBox } from "./files.js";
import { bytesOf, command, lastCommand, sendSoon } from "./link.js";
import { changed, onChange, state } from "./state.js";

const VERSION = 1;
const transact = database("harfkhan-hands", ["hands", "files"]);

let stored = []; // what the store "hands" has
const unstored = new Map(); // id → {hand, bytes}, for those that the browser would not take
let lesson = null; // the hand that was learnt last, its report, and the id of the one chosen before
let revisionAtStart = null; // of the desk, when learning began

const allHands = () => [...stored, ...[...unstored.values()].map(({ hand }) => hand)].sort((a, b) => a.time - b.time);
const chosenHand = () => allHands().find(({ id }) => id === state.hands.chosen);
const fileName = (hand) => `${hand.name.replace(/[\\/:*?"<>|\0-\x1f]/g, "_")}.hand`;

async function listHands() {
  [stored] = await transact("readonly", (hands) => [hands.getAll()]).catch(() => [stored]);
  changed();
}

async function keepHand(hand, bytes) {
  try {
    await transact("readwrite", (hands, files) => [hands.put(hand, hand.id), files.put(bytes, hand.id)]);
  } catch {
    unstored.set(hand.id, { hand, bytes });
  }
  await listHands();
}

async function fileOf(hand) {
  const [bytes] = unstored.has(hand.id) ? [unstored.get(hand.id).bytes] : await transact("readonly", (_, files) => [files.get(hand.id)]);
  if (!bytes) throw new Error("another tab has forgotten it");
  return new File([bytes], fileName(hand));
}

// Runs an action that needs the store, and says so if that fails.
const guarded = (action) => (...given) => action(...given).catch(() => alert(say("hand.unreachable"))).then(listHands);

const rename = guarded(async (hand, name) => {
  hand.name = name.trim() || hand.name;
  if (!unstored.has(hand.id)) await transact("readwrite", (hands) => hands.put(hand, hand.id));
});

const forget = guarded(async (hand) => {
  if (!confirm(say("hand.forget.sure", { name: hand.name }))) return;
  if (!unstored.delete(hand.id)) await transact("readwrite", (...stores) => stores.map((store) => store.delete(hand.id)));
  if (hand.id === state.hands.chosen) await use("");
  command({ do: "forget_hand", id: hand.id });
  if (lesson?.id === hand.id) lesson = null;
});

function save(file) {
  const link = make("a", { href: URL.createObjectURL(file), download: file.name });
  link.click();
  setTimeout(URL.revokeObjectURL, 60000, link.href);
}

const upload = (files) => fillBox(document.querySelector(".st-key-page-hands input[type=file]"), files);

// A hand that the server does not hold is uploaded. It comes back as `newHand`, and is used then.
const use = guarded(async (id) => {
  if (id && !state.hands.held.includes(id)) return upload([await fileOf(allHands().find((hand) => hand.id === id))]);
  if (document.activeElement.matches(".word")) document.activeElement.blur();
  command({ do: "use_hand", id });
  changed();
});

async function takeNewHand({ id, name, lines, report, data }) {
  await listHands();
  const names = allHands().map((hand) => hand.name);
  const numbered = Array.from({ length: names.length + 1 }, (_, index) => say("hand.name", { number: index + 1 }));
  const hand = { version: VERSION, id, name: name || numbered.find((each) => !names.includes(each)), lines, time: Date.now() };
  if (!allHands().some((each) => each.id === id)) await keepHand(hand, bytesOf(data));
  command({ do: "kept_hand", id });
  if (report) lesson = { id, lines, before: state.hands.chosen, report };
  state.showsHands = true;
  // Somebody who has gone on proofreading meanwhile is not interrupted: the report has a button.
  const isBusy = revisionAtStart !== null && (state.desk?.revision !== revisionAtStart || lastCommand("type", "edit"));
  if (!report || (report.hasHelped && !isBusy)) use(id);
  revisionAtStart = null;
  changed();
}

function learnFromDesk() {
  [lesson, revisionAtStart] = [null, state.desk.revision];
  command({ do: "learn_hand", add: adding.checked });
  changed();
}

const learnFromFiles = guarded(async (files, hands = []) => {
  lesson = revisionAtStart = null;
  upload([...files, ...(await Promise.all(hands.map(fileOf)))]);
});

// A button that asks for files. `accept` stays open where it is unset: phones know no ".hand".
function picker(name, symbol, attributes, take) {
  const input = make("input", { type: "file", multiple: "", hidden: "", class: name.replace(".", "-"), ...attributes });
  input.addEventListener("change", () => {
    if (input.files.length) take([...input.files]);
    input.value = "";
  });
  return [button(name, () => input.click(), icon(symbol), words(name)), input];
}

function toggle() {
  state.showsHands = !state.showsHands;
  if (state.showsHands) listHands();
  changed();
}

function showSentences(isShown) {
  sentences.hidden = !isShown;
  sentencesButton.setAttribute("aria-pressed", isShown);
  if (isShown) sentences.scrollIntoView({ block: "nearest" });
}

function showProgress() {
  state.showsHands = true;
  showSentences(false);
  handsPane.scrollTop = 0;
}

function printSheet() {
  state.wantsSheet = true;
  sendSoon();
}

const row = (...children) => make("div", { class: "row" }, ...children);
const heading = (key) => make("h2", {}, words(key));

const adding = make("input", { type: "checkbox", checked: "" });
const addingText = make("span");
const addingLabel = make("label", { class: "wide" }, adding, addingText);
const checkedText = make("p");
const learnButton = button("hand.learn", learnFromDesk, icon("school"), words("hand.learn"));
const fromDesk = make("section", {}, heading("hand.from_desk"), checkedText, row(learnButton));

const sentences = make("ol", { class: "wide", dir: "rtl", lang: "fa", hidden: "" });
const sentencesButton = button("hand.sentences", () => showSentences(sentences.hidden), icon("notes"), words("hand.sentences"));
const photograph = picker("hand.photograph", "photo_camera", { accept: "image/*,.pdf" }, (files) => learnFromFiles(files, adding.checked && chosenHand() ? [chosenHand()] : []));
const fromCopy = make("section", {}, heading("hand.teach"), make("p", {}, words("hand.teach.how")), row(sentencesButton, button("hand.print", printSheet, icon("print"), words("hand.print")), ...photograph));

const list = make("ul");
const joinButton = button("hand.join", () => learnFromFiles([], allHands()), icon("groups"), words("hand.join"));
const unstoredNote = make("p", { role: "alert" }, words("hand.cannot_store"));
const opening = picker("hand.open", "folder_open", {}, learnFromFiles);
const shelf = make("section", {}, heading("hand.kept"), list, unstoredNote, row(...opening, joinButton), make("small", {}, words("hand.privacy")));

const bar = make("progress", { max: 1 });
const barText = make("span", { role: "status" });
const progress = make("div", { class: "row wide" }, barText, bar, button("hand.stop", () => command({ do: "stop_learning" }), words("hand.stop")));
const reportPane = make("div", { class: "report wide", role: "status" });

export const handsPane = make("div", { class: "hands" }, progress, reportPane, addingLabel, fromDesk, fromCopy, shelf, sentences, button("hand.close", toggle, icon("close")));
export const handsButton = button("hand", toggle, icon("draw"));
const openerText = make("small");
export const handsOpener = make("button", { type: "button", onclick: toggle }, icon("draw"), make("b", {}, words("hand")), openerText);
export const handsLink = () => make("button", { type: "button", class: "hands-link", onclick: () => state.showsHands || toggle() }, say("hand.link"));

function handRow(hand) {
  const choice = make("input", { type: "radio", name: "hand", value: hand.id, "aria-label": hand.name, onclick: (event) => (event.preventDefault(), use(hand.id)) });
  if (!hand.id) return make("li", {}, make("label", {}, choice, hand.name));
  const name = make("input", { type: "text", dir: "auto", value: hand.name, maxlength: 60, "data-label": "hand.rename", onchange: () => rename(hand, name.value) });
  const download = button("hand.download", guarded(async () => save(await fileOf(hand))), icon("download"));
  return make("li", {}, choice, name, make("small", {}, say("hand.lines", { lines: hand.lines })), download, button("hand.forget", () => forget(hand), icon("delete")));
}

const drawList = whenNew(
  () => [allHands().map(({ id }) => id), state.setup.language],
  () => {
    list.replaceChildren(...[{ id: "", name: say("hand.none") }, ...allHands()].map(handRow));
    sentences.replaceChildren(...state.setup.sentences.map((sentence) => make("li", {}, sentence)));
    translate(list);
  },
);

function reportOf({ id, lines, before, report }) {
  const widest = Math.max(report.before, report.after, 0.01);
  const errorRow = (when) => [say(`hand.${when}`), make("i", { style: `width: ${(100 * report[when]) / widest}%` }), make("b", {}, digits(report[when], { style: "percent", maximumFractionDigits: 1 }))];
  const errors = ["before", "after"].flatMap(errorRow).map((each) => (each.tagName ? each : make("span", {}, each)));
  const isInUse = id === state.hands.chosen;
  const status = !isInUse ? "not_in_use" : state.desk ? "in_use" : "in_use.next";
  const action = isInUse ? button("hand.undo", () => use(allHands().some((hand) => hand.id === before) ? before : ""), icon("undo"), words("hand.undo")) : button("hand.use", () => use(id), words("hand.use"));
  const misfits = report.leftOut.map(({ name, page, line, text }) => make("p", {}, say("hand.misfit", { name: isolated(name), page, line, text: isolated(text) })));
  return [
    make("p", {}, say("hand.learnt", { lines, kept: report.keptBack })),
    make("div", { class: "errors" }, ...errors),
    row(make("span", {}, [say(`hand.${status}`), report.hasHelped ? "" : say(report.before ? "hand.no_help" : "hand.no_mistakes")].join(" ")), action),
    ...(misfits.length ? [make("details", {}, make("summary", {}, say("hand.misfits", { lines: misfits.length })), ...misfits)] : []),
  ];
}

const drawReport = whenNew(
  () => [lesson?.id, state.hands.chosen, Boolean(state.desk), state.setup.language],
  () => {
    reportPane.hidden = !lesson;
    if (!lesson) return;
    reportPane.classList.toggle("unhelpful", !lesson.report.hasHelped);
    reportPane.replaceChildren(...reportOf(lesson));
    translate(reportPane);
    handsPane.scrollTop = 0;
  },
);

const takeArrivals = whenNew(() => state.newHand?.id, () => state.newHand && takeNewHand(state.newHand));
const followLearning = whenNew(() => Boolean(state.hands.learning), () => state.hands.learning && showProgress());

onChange(whenNew(() => null, listHands));
onChange(() => {
  const { chosen, learning, written, checked } = state.hands;
  takeArrivals();
  followLearning();
  if (state.wantsSheet && state.sheet) {
    state.wantsSheet = false;
    save(new File([bytesOf(state.sheet)], "harfkhan-sentences.pdf", { type: "application/pdf" }));
  }
  const name = chosenHand() && isolated(chosenHand().name);
  setText(openerText, name ? say("hand.chosen", { name }) : say("hand.about"));
  handsOpener.setAttribute("aria-expanded", state.showsHands);
  handsButton.setAttribute("aria-pressed", state.showsHands);
  handsButton.hidden = !written && !chosen && !state.showsHands;
  handsPane.hidden = !state.showsHands;

  const isLearning = Boolean(learning || lastCommand("learn_hand"));
  progress.hidden = !isLearning;
  bar.value = learning?.share ?? 0;
  setText(barText, learning?.label ?? "");
  addingLabel.hidden = !name;
  if (name) setText(addingText, say("hand.add", { name }));
  fromDesk.hidden = !state.desk;
  const fewest = name && adding.checked ? 1 : state.setup.fewestLines;
  setText(checkedText, say("hand.checked", { checked, fewest }));
  learnButton.disabled = isLearning || checked < fewest;
  photograph[0].disabled = joinButton.disabled = isLearning;
  joinButton.hidden = allHands().length < 2;
  unstoredNote.hidden = !unstored.size;
  drawList();
  for (const choice of list.querySelectorAll("[type=radio]")) choice.checked = choice.value === chosen;
  drawReport();
});
adding.addEventListener("change", changed);
