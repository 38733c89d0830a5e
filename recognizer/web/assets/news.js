// Asks the server whether the class has changed, and has the screen redrawn only if it has.
// See parts/class_news.py.

import { openLink } from "./live.js";

const MOST_DELAYS = 2; // a visitor who never pauses is told after this many more questions
let latest;
let isPressing = false;
let touchedAt = -Infinity;
let delays = 0;

for (const name of ["pointerdown", "pointerup", "pointercancel"]) {
  const note = () => {
    isPressing = name === "pointerdown";
    touchedAt = performance.now();
  };
  document.addEventListener(name, note, true);
}

// Redrawing can move a button from under a finger, so news waits for a pause.
function isBusy({ kind, every }) {
  return isPressing || (kind === "pupil" && performance.now() - touchedAt < every);
}

async function ask() {
  const { every } = latest.data;
  // Each answer on the Letter screen brings the news along, so a pupil who draws need not ask.
  if (performance.now() - openLink()?.heardAt < every) return setTimeout(ask, every);
  try {
    const news = await (await fetch("/class/news")).json();
    const { data, setTriggerValue } = latest;
    const link = openLink(); // the Letter screen is brought up to date without a rerun
    // A board that has been signed out gets no news of its kind, and is redrawn to say so.
    const isNew = "pupil" in news && news[data.kind] !== (link ? link.news : data.shown);
    if (isNew && isBusy(data) && delays < MOST_DELAYS) {
      delays += 1;
    } else {
      delays = 0;
      if (isNew && link) link.tell("look");
      else if (isNew) setTriggerValue("news", Date.now());
    }
  } catch {
    // The server is away; start/server-away.js says so.
  }
  setTimeout(ask, every);
}

export default function (component) {
  if (!latest) setTimeout(ask, component.data.every * (0.5 + Math.random()));
  latest = component;
}
