// Keeps a visitor's samples and model in their own browser. See parts/browser_store.py.
// Stored, version 1: in "samples", [label, PNG] by id; in "model", the .npz as "own". Both base64.
// "model" may also hold the rounds learnt from worksheets, as "rounds"; older releases ignore it.

import { database } from "./database.js";

const RETRY = 4000; // milliseconds
const transact = database("harfkhan", ["samples", "model"]);
let latest, restoredSession;
let queue = Promise.resolve();

// A new session gets what earlier ones have left.
async function sendStoredWork(session) {
  const [pairs, own, rounds] = await transact("readonly", (samples, model) => [samples.getAll(), model.get("own"), model.get("rounds")]);
  const offer = () => {
    if (latest.data.session !== session || latest.data.hasReceived) return;
    latest.setTriggerValue("kept", JSON.stringify({ samples: pairs, model: own, rounds }));
    setTimeout(offer, RETRY);
  };
  if (pairs.length || own || rounds) offer();
}

// Store changes, not the whole state, so that two tabs do not undo each other's work.
const apply = ({ forget, add, remove, model: own, rounds }) =>
  transact("readwrite", (samples, model) => {
    if (forget) [samples, model].forEach((store) => store.clear());
    for (const id of remove) samples.delete(id);
    for (const [id, pair] of Object.entries(add)) samples.put(pair, id);
    if (own) model.put(own, "own");
    if (rounds) model.put(rounds, "rounds");
    if (rounds === null) model.delete("rounds");
  });

// Nothing is written until what is stored has been read.
async function keep({ session, changes }) {
  try {
    if (restoredSession !== session) await sendStoredWork(session);
    restoredSession = session;
    if (!changes) return;
    await apply(changes);
    latest.setStateValue("saved", changes.stamp);
  } catch {
    latest.setStateValue("saved", "failed"); // storage is switched off, or full
  }
}

export default function (component) {
  const { data, parentElement } = (latest = component);
  // While anything has the class "unsaved", the browser asks before it leaves.
  parentElement.classList.toggle("unsaved", Boolean(data.changes));
  queue = queue.then(() => keep(data));
}
