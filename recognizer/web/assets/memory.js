// Keeps small notes of a screen in the browser's localStorage. See keep_notes in parts/components.py.
// Stored as "harfkhan-NAME": {"version": 1, "notes": {...}}.

const VERSION = 1;
const sessions = new Map(); // by name: the session, and its notes as they were last written

function read(name) {
  try {
    const stored = JSON.parse(localStorage.getItem(`harfkhan-${name}`));
    return stored?.version > VERSION ? null : { ...stored?.notes }; // a newer one is left alone
  } catch {
    return {}; // damaged, or storage is switched off
  }
}

// Only the notes that have changed, so that two tabs do not undo each other's work.
function write(name, before, now) {
  const changed = Object.keys({ ...before, ...now }).filter((key) => JSON.stringify(before[key]) !== JSON.stringify(now[key]));
  const notes = changed.length && read(name);
  if (!notes) return;
  for (const key of changed) notes[key] = now[key]; // JSON leaves out what is undefined
  try {
    localStorage.setItem(`harfkhan-${name}`, JSON.stringify({ version: VERSION, notes }));
  } catch {
    // Storage is switched off, or full: all but reloading still works.
  }
}

export default function ({ data: { name, session, hasRecalled, notes }, setTriggerValue }) {
  if (sessions.get(name)?.session !== session) {
    const stored = read(name) ?? {};
    sessions.set(name, { session, written: stored, mustOffer: Object.keys(stored).length > 0 });
  }
  const known = sessions.get(name);
  if (known.mustOffer && !hasRecalled) {
    setTriggerValue("stored", known.written);
  } else {
    write(name, known.written, notes);
    known.written = notes;
  }
}
