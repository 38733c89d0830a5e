// Talking to answers.py. An order is kept, and sent again, until the server has done it.

import { changed, state } from "./state.js";

const STORE = "harfkhan-desk";
const POLL = 400; // milliseconds between questions while the server is working
const PATIENCE = 5000; // before a message counts as lost

// Session storage belongs to this tab alone, and outlasts a reload.
export const kept = { key: null, hadDesk: false, orders: [], place: null };
try {
  Object.assign(kept, JSON.parse(sessionStorage.getItem(STORE)));
} catch {
  // Storage is switched off: all but reloading still works.
}

export function keep() {
  const orders = kept.orders.filter((order) => order.do === "type" || order.do === "box");
  try {
    sessionStorage.setItem(STORE, JSON.stringify({ ...kept, orders }));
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
    orders: kept.orders,
    has: Object.values(parcels).map((parcel) => parcel.stamp),
    overlays: state.overlays,
    how: state.showsHow ? [state.stamp, state.chosen] : null,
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

// A newer order for the same thing takes the older one's place.
export function order(what, delay = 0) {
  const isSame = (old) => ["do", "page", "method", "word"].every((key) => old[key] === what[key]);
  const others = kept.orders.filter((old) => !isSame(old));
  kept.orders = [...others, { ...what, desk: state.desk.id, serial: nextSerial() }];
  keep();
  addOwnOrders();
  sendSoon(delay);
}

export const lastOrder = (...kinds) => kept.orders.findLast((each) => kinds.includes(each.do));

// The visitor sees what they did at once, whatever the server has heard of it so far.
function addOwnOrders() {
  const { desk } = state;
  state.typed = new Map(Object.entries(desk.typed).map(([word, text]) => [Number(word), text]));
  state.regions = desk.regions;
  state.leftOut = new Set(desk.leftOut);
  for (const each of kept.orders.filter(({ page }) => page === desk.number)) {
    if (each.do === "box") state.regions = each.regions;
    if (each.do !== "type" || each.method !== desk.method) continue;
    if (each.text === null) state.typed.delete(each.word);
    else state.typed.set(each.word, each.text);
  }
}

// One address for a picture that is shown in many places.
function addressOf(dataUrl) {
  const chars = atob(dataUrl.split(",")[1]);
  const bytes = new Uint8Array(chars.length).map((_, index) => chars.charCodeAt(index));
  return URL.createObjectURL(new Blob([bytes], { type: "image/jpeg" }));
}

// True if the server needs to hear which parcels are here now.
function unpack(offered) {
  let isNews = false;
  for (const name of ["setup", "page", "overlay", "how"]) {
    const parcel = offered[name];
    const isHere = parcel && parcel.stamp === parcels[name]?.stamp;
    isNews ||= Boolean(parcel) && (!isHere || "content" in parcel);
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
  return isNews;
}

export function receive(data, postMessage) {
  post = postMessage;
  const isNews = unpack(data.parcels);
  state.desk = data.desk;
  state.isOffline = false;
  // A new session knows nothing of us until it has been shown the key.
  const isStranger = kept.hadDesk && kept.key !== data.key && !data.done;
  if (!isStranger) {
    state.isGone = !data.desk && (state.isGone || (kept.hadDesk && kept.key !== data.key));
    kept.orders = kept.orders.filter((each) => each.serial > data.done && each.desk === data.desk?.id);
    Object.assign(kept, { key: data.key, hadDesk: Boolean(data.desk) });
    keep();
  }
  if (data.desk) addOwnOrders();

  if (data.done >= sent) clearTimeout(answerTimer);
  if (isStranger || (isNews && data.desk)) sendSoon();
  else if (data.done >= sent && sendTimer === null) {
    if (kept.orders.length || data.desk?.progress || data.desk?.writing) sendSoon(POLL);
  }
}

// While the desk's files are loading, Streamlit can end an old call after a newer one has begun.
export function hangUp(postMessage) {
  if (post === postMessage) post = null;
}
