// Talking to answers.py. A command is kept, and sent again, until the server has done it.

import { changed, state } from "./state.js";

const STORE = "harfkhan-desk";
const POLL = 400; // milliseconds between questions while the server is working
const PATIENCE = 5000; // before a message counts as lost
const PARCELS = ["setup", "files", "changes", "found", "page", "blocks", "overlay", "how", "newHand", "sheet"];

// Session storage belongs to this tab alone, and outlasts a reload.
export const kept = {
  key: null,
  hadDesk: false,
  commands: [],
  place: null, // the chosen word
  stored: null, // the last of the server's changes that keeping.js has seen
  offered: [], // the files whose stored corrections have been dealt with
};
try {
  Object.assign(kept, JSON.parse(sessionStorage.getItem(STORE)));
} catch {
  // Storage is switched off: all but reloading still works.
}

export const isCorrection = (each) => ["type", "box", "edit"].includes(each.do);

export function keep() {
  try {
    sessionStorage.setItem(STORE, JSON.stringify({ ...kept, commands: kept.commands.filter(isCorrection) }));
  } catch {
    // As above.
  }
}

const parcels = {};
let post = null;
let sendTimer = null;
let answerTimer = null;
let serial = 0;
let sent = 0;

// By the clock, so that the numbers go on rising after a reload.
const nextSerial = () => (serial = Math.max(serial + 1, Date.now()));

function send() {
  sendTimer = null;
  if (!post) return;
  post({
    serial: (sent = nextSerial()),
    key: kept.key,
    commands: kept.commands,
    has: Object.values(parcels).map((parcel) => parcel.stamp),
    stored: kept.stored,
    overlays: state.overlays,
    how: state.showsHow ? [state.stamp, state.chosen] : null,
    find: state.find,
    sheet: state.wantsSheet,
  });
  clearTimeout(answerTimer);
  answerTimer = setTimeout(() => {
    state.isOffline = true;
    changed();
    send();
  }, PATIENCE);
}

export function sendSoon(delay = 0) {
  clearTimeout(sendTimer);
  sendTimer = setTimeout(send, delay);
}

// A newer command for the same thing takes the older one's place.
export function commandAll(list, delay = 0) {
  const subjectOf = (each) => [each.do, each.page, each.method, each.word, each.id].join();
  const subjects = new Set(list.map(subjectOf));
  const stamp = { desk: state.desk?.id, serial: nextSerial() };
  const others = kept.commands.filter((old) => !subjects.has(subjectOf(old)));
  kept.commands = [...others, ...list.map((each) => ({ ...each, ...stamp }))];
  keep();
  if (state.desk) showCorrections();
  sendSoon(delay);
}

export const command = (what, delay = 0) => commandAll([what], delay);

export const lastCommand = (...kinds) => kept.commands.filter((each) => kinds.includes(each.do)).pop();

export const commandsFor = (page, method) =>
  kept.commands.filter((each) => isCorrection(each) && each.page === page && each.method === method);

// A page's corrections as the server has them, with those that are still on their way.
export function withOwnCommands(corrections, page, method) {
  const own = { regions: [], edits: [], ...corrections, typed: { ...corrections?.typed } };
  for (const each of commandsFor(page, method)) {
    if (each.do === "box") own.regions = each.regions;
    else if (each.do === "edit") own.edits = each.edits;
    else if (each.text === null) delete own.typed[each.word];
    else own.typed[each.word] = each.text;
  }
  return own;
}

// The visitor sees what they did at once, whatever the server has heard of it so far.
function showCorrections() {
  const { corrections, number, method, leftOut } = state.desk;
  const { typed, regions, edits } = withOwnCommands(corrections, number, method);
  state.typed = new Map(Object.entries(typed).map(([word, text]) => [Number(word), text]));
  Object.assign(state, { regions, edits, leftOut: new Set(leftOut) });
}

export function bytesOf(base64) {
  const chars = atob(base64);
  return new Uint8Array(chars.length).map((_, index) => chars.charCodeAt(index));
}

// One address for a picture that is shown in many places.
const addressOf = (dataUrl) => URL.createObjectURL(new Blob([bytesOf(dataUrl.split(",")[1])], { type: "image/jpeg" }));

// True if the server needs to hear which parcels are here now.
function unpack(offered) {
  let isNews = false;
  for (const name of PARCELS) {
    const parcel = offered[name];
    const isHere = parcel && parcel.stamp === parcels[name]?.stamp;
    if (parcel && (!isHere || "content" in parcel)) isNews = true;
    if (isHere) continue;
    if (parcel?.content) parcels[name] = parcel;
    else if (name !== "setup") delete parcels[name];
    state[name] = parcels[name]?.content ?? null;
    if (name === "page") {
      URL.revokeObjectURL(state.picture);
      state.picture = state.page && addressOf(state.page.picture);
      state.stamp = parcels.page?.stamp ?? null;
    }
  }
  state.blocksStamp = parcels.blocks?.stamp ?? null;
  if (!state.blocks) { // the page cannot be shown without them, so ask for both again
    delete parcels.page;
    state.page = state.stamp = null;
  }
  return isNews;
}

export function receive(data, postMessage) {
  post = postMessage;
  const isNews = unpack(data.parcels);
  state.desk = data.desk;
  state.hands = data.hands;
  state.isOffline = false;
  // A new session knows nothing of us until it has been shown the key.
  const isStranger = kept.hadDesk && kept.key !== data.key && !data.done;
  if (!isStranger) {
    state.isGone = !data.desk && (state.isGone || (kept.hadDesk && kept.key !== data.key));
    kept.commands = kept.commands.filter((each) => each.serial > data.done && (each.desk === data.desk?.id || each.do.endsWith("_hand")));
    Object.assign(kept, { key: data.key, hadDesk: Boolean(data.desk) });
    keep();
  }
  if (data.desk) showCorrections();

  if (data.done >= sent) clearTimeout(answerTimer);
  if (isStranger || (isNews && (data.desk || state.newHand))) sendSoon();
  else if (data.done >= sent && sendTimer === null) {
    if (kept.commands.length || data.desk?.progress || data.desk?.writing || data.hands.learning) sendSoon(POLL);
  }
}

// While the desk's files are loading, Streamlit can end an old call after a newer one has begun.
export function hangUp(postMessage) {
  if (post === postMessage) post = null;
}
