// Keeps corrections in this browser as they are made, and offers them back for the same file.
//
// Stored, version 1: the IndexedDB "harfkhan-corrections" has the store "pages". Under
// "DIGEST NUMBER METHOD OPENING" is {version, digest, name, number, method, time, read, corrections}.
// DIGEST is the file's SHA-256, and `read` the page as proof.py packs it. OPENING is new each time
// the file is opened (release 0.2 had none), so no tab ever writes over another's corrections.
// An older entry is deleted only as one is written that has taken it in.

import { database } from "../database.js";
import { button, icon, isolated, make, say, setText, whenNew, words } from "./dom.js";
import { forgetHistory, retypeAnywhere } from "./editing.js";
import { command, commandAll, commandsFor, isCorrection, keep, kept, lastCommand, withOwnCommands } from "./link.js";
import { choose } from "./moving.js";
import { changed, onChange, state } from "./state.js";

const VERSION = 1;
const transact = database("harfkhan-corrections", ["pages"]);

let writes = 0; // that are under way
let hasLost = false; // a write has failed, or the visitor has had everything forgotten
let isForgetting = false; // until the corrections made before Forget have been to the server and back
let names = []; // of the files that have corrections here
let toRestore = null; // once the offer is accepted, the pages that have yet to be sent
let unreadable = []; // files whose entries could not be read
const checked = new Set(); // ids of files
const contained = []; // {file, entry} for entries that the open document already has

export const isAllStored = () => !hasLost && !writes;

// The entries in a range of keys, each with its `key`.
export async function storedEntries(range) {
  const [keys, entries] = await transact("readonly", (pages) => [pages.getAllKeys(range), pages.getAll(range)]);
  return entries.map((entry, index) => ({ ...entry, key: keys[index] }));
}

async function write(use) {
  writes += 1;
  try {
    await transact("readwrite", use);
  } catch {
    hasLost = state.cannotStore = true; // storage is switched off, or full
  }
  writes -= 1;
  changed();
}

// Another tab may have added to the entry since we read it. Then it stays.
function deleteIfUnchanged(pages, { key, time }) {
  pages.get(key).onsuccess = ({ target }) => target.result?.time === time && pages.delete(key);
}

function storePage({ page, method, read, corrections, merged = [], isReread = false }) {
  if (isForgetting) return;
  const { id, digest, name, first } = state.files.find((file) => page < file.first + file.count);
  const own = withOwnCommands(corrections, page, method);
  const number = page - first + 1;
  const key = `${digest} ${number} ${method} ${id}`;
  const entry = { version: VERSION, digest, name, number, method, time: Date.now(), read, corrections: own };
  const isEmpty = !Object.keys(own.typed).length && !own.regions.length && !own.edits.length;
  const older = contained.filter((each) => each.file.id === id && each.entry.number === number && each.entry.method === method);
  write((pages) => {
    for (const each of [...merged, ...older.map(({ entry }) => entry)]) deleteIfUnchanged(pages, each);
    if (isEmpty) pages.delete(key);
    else if (!isReread) pages.put(entry, key);
    else pages.getKey(key).onsuccess = ({ target }) => target.result && pages.put(entry, key); // unless forgotten
  });
}

// The page on show is stored at once, even while the server is away.
const storeOwnChanges = whenNew(
  () => commandsFor(state.desk.number, state.desk.method).map((each) => each.serial),
  () => {
    const { number: page, method, corrections } = state.desk;
    if (commandsFor(page, method).length) storePage({ page, method, read: state.page.read, corrections });
  },
);

// Other pages, which replacing or undoing may change, are stored when the server sends them.
const storeServerChanges = whenNew(
  () => state.changes?.upTo,
  () => {
    if (!state.changes) return;
    state.changes.pages.forEach(storePage);
    kept.stored = state.changes.upTo;
    keep();
  },
);

// Does the open file have all of this entry's corrections, as when it is saved work?
function isContained({ file, entry }) {
  const has = file.corrections[`${entry.number} ${entry.method}`];
  const isIn = (list) => (item) => list.some((other) => JSON.stringify({ ...other, ...item }) === JSON.stringify(other));
  const { typed, regions, edits } = entry.corrections ?? {};
  return Boolean(has && typed && regions && edits) && isIn([has.typed])(typed) && regions.every(isIn(has.regions)) && edits.every(isIn(has.edits));
}

async function lookForCorrections(files) {
  const own = state.files.map(({ id }) => id);
  const found = [];
  try {
    for (const file of files) {
      const entries = await storedEntries(IDBKeyRange.bound(`${file.digest} `, `${file.digest}!`));
      found.push(...entries.filter(({ key }) => !own.includes(key.split(" ")[3])).map((entry) => ({ file, entry })));
    }
  } catch {
    unreadable.push(...files);
    state.cannotStore = true;
    return changed();
  }
  state.cannotStore = state.cannotStore && hasLost;
  contained.push(...found.filter(isContained));
  const news = found.filter((each) => !isContained(each));
  const pages = [...(state.offer ?? []), ...news].sort((a, b) => a.entry.time - b.entry.time);
  state.offer = pages.length ? pages : null;
  settle(files.filter((file) => !news.some((each) => each.file === file)));
}

// What could not be read is not taken for nothing: we look again when the visitor comes back.
document.addEventListener("visibilitychange", () => {
  if (document.hidden || !unreadable.length) return;
  unreadable.forEach(({ id }) => checked.delete(id));
  unreadable = [];
  changed();
});

function settle(files) {
  const open = new Set(state.files?.map((file) => file.id));
  kept.offered = [...kept.offered, ...files.map((file) => file.id)].filter((id) => open.has(id));
  keep();
  changed();
}

const offeredFiles = () => [...new Set(state.offer.map(({ file }) => file))];

function endOffer() {
  const files = offeredFiles();
  state.offer = toRestore = null;
  settle(files);
  if (state.page) choose(state.chosen, Infinity);
}

const pageOf = ({ file, entry }) => `${file.id} ${entry.number}`;

// The page that was corrected last goes last, and is then on show. Of a page's several entries the
// newest goes first, because where two disagree the server keeps the one that it has.
function accept() {
  const newest = new Map(state.offer.map((each) => [pageOf(each), each.entry.time]));
  toRestore = [...state.offer].sort((a, b) => newest.get(pageOf(a)) - newest.get(pageOf(b)) || b.entry.time - a.entry.time);
  forgetHistory();
  changed();
}

// A few pages at a time.
function restoreSome() {
  if (!toRestore || lastCommand("restore")) return;
  if (!toRestore.length) return endOffer();
  const asCommand = ({ file, entry }) => {
    const { first } = state.files.find(({ id }) => id === file.id);
    return { do: "restore", page: first + entry.number - 1, method: entry.method, stored: entry };
  };
  commandAll(toRestore.splice(0, state.setup.pagesAtOnce).map(asCommand));
}

function decline() {
  if (!confirm(say("offer.sure"))) return;
  const entries = state.offer.map(({ entry }) => entry);
  write((pages) => entries.forEach((entry) => deleteIfUnchanged(pages, entry)));
  endOffer();
}

async function listNames() {
  names = [...new Set((await storedEntries().catch(() => [])).map((entry) => entry.name))];
  changed();
}

export async function forgetAll() {
  if (!confirm(say("forget.sure"))) return;
  hasLost = isForgetting = Boolean(state.desk);
  await write((pages) => pages.clear());
  listNames();
}

const offerText = make("p");
const offerButtons = [
  button("offer.accept", accept, icon("history"), words("offer.accept")),
  button("offer.decline", decline, icon("delete"), words("offer.decline")),
];
export const offerPane = make("div", { class: "offer", role: "alertdialog", "data-label": "offer.accept" }, offerText, make("div", {}, ...offerButtons));

const storedText = make("span");
export const storedNote = make("p", { class: "note stored" }, storedText, make("button", { type: "button", onclick: forgetAll }, words("forget")));

function drawOffer() {
  const wasHidden = offerPane.hidden;
  offerPane.hidden = !state.offer;
  if (!state.offer) return;
  const pages = new Set(state.offer.map(pageOf)).size;
  const { time } = state.offer[state.offer.length - 1].entry;
  const when = new Date(time).toLocaleString(state.setup.language, { dateStyle: "long", timeStyle: "short" });
  const isMerge = state.offer.some(({ file }) => Object.keys(file.corrections).length) || pages < state.offer.length;
  setText(offerText, [say("offer", { pages, when }), isMerge ? say("offer.merge") : ""].join(" "));
  for (const each of offerButtons) each.disabled = Boolean(toRestore);
  if (wasHidden) offerButtons[0].focus({ preventScroll: true });
}

// Words that were corrected in two ways. The other way is one press away, and that can be undone.
export const conflictPane = make("div", { class: "notices conflicts", role: "status" });

function conflictRow({ page, words: numbers, texts, typed, kept: own }) {
  const other = texts.join(" ").trim();
  const use = () => retypeAnywhere(numbers.map((word, index) => ({ page, word, text: texts[index], was: typed[index] })));
  const sentence = say(numbers.length ? "conflict" : "conflict.placeless", { page, kept: isolated(own), other: isolated(other) });
  const choice = make("button", { type: "button", onclick: use }, say("conflict.use"));
  return make("p", {}, sentence, " ", ...(numbers.length ? [choice] : []));
}

const drawConflicts = whenNew(
  () => [state.desk.conflicts, state.setup.language],
  () => {
    const close = make("button", { type: "button", onclick: () => command({ do: "drop_conflicts" }) }, say("conflict.close"));
    conflictPane.replaceChildren(make("div", {}, ...state.desk.conflicts.map(conflictRow), make("p", {}, close)));
    conflictPane.hidden = !state.desk.conflicts.length;
  },
);

onChange(whenNew(() => Boolean(state.desk), () => state.desk || listNames()));
onChange(() => {
  const open = new Set(state.files?.map((file) => file.id));
  if (state.offer?.some(({ file }) => !open.has(file.id))) state.offer = toRestore = null;
  if (state.desk && state.files) {
    const fresh = state.files.filter(({ id }) => !checked.has(id) && !kept.offered.includes(id));
    fresh.forEach(({ id }) => checked.add(id));
    if (fresh.length) lookForCorrections(fresh);
    storeServerChanges();
    if (state.page) storeOwnChanges();
    restoreSome();
    drawConflicts();
  }
  if (!state.changes && !kept.commands.some(isCorrection)) isForgetting = false;
  drawOffer();
  storedNote.hidden = Boolean(state.desk) || !names.length;
  setText(storedText, say("stored", { names: names.map(isolated).join(say("comma")) }));
});
