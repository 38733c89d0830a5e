// The Letter screen's pad posts each stroke to the server, and the reply fills the screen's slots
// with HTML. A button in a slot posts its value, as "action" or "action:argument".
// See server/pad_routes.py and screens/letter/workspace.py.

import { fill, rootIn } from "./clickable.js";
import { rerunScreen } from "./rerun.js";

const PATIENCE = 20000; // milliseconds, before a message counts as lost
const RETRY = 1500;
const STAGES = "stage-cards"; // the name of their slot
const slots = new Map(); // elements by name
const contents = {}; // and their HTML
let areStagesInView = false;
let link; // to the server, for the pad that is on the screen

function show(name, html = contents[name] ?? "") {
  contents[name] = html;
  const slot = slots.get(name);
  if (!slot) return;
  fill(slot, html);
  slot.classList.remove("outdated");
  slot.closest(".stElementContainer")?.toggleAttribute("data-empty", !html);
}

async function post(address, message) {
  const options = { method: "POST", body: JSON.stringify(message), signal: AbortSignal.timeout(PATIENCE) };
  const response = await fetch(address, options);
  if (!response.ok) throw response;
  return response.json();
}

// What the pupil was asked to write. It outlasts a reload, and a restart of the server.
const remembered = {
  get label() {
    try {
      return sessionStorage.getItem("harfkhan-label");
    } catch {
      return null; // storage is switched off
    }
  },
  set label(label) {
    try {
      sessionStorage.setItem("harfkhan-label", label);
    } catch {
      // As above.
    }
  },
};

// One message is on its way at a time. Strokes that come meanwhile go together in the next.
class Link {
  constructor(pad) {
    Object.assign(this, { pad, waiting: [], underWay: null, news: null, heardAt: -Infinity, lostRoute: null });
    this.stages = { wanted: null, shown: null, isUnderWay: false, insist: false }; // the first two name readings
  }

  get isOpen() {
    return link === this && this.pad.canvas.isConnected;
  }

  tell(value) {
    const isCovered = value === "look" ? this.waiting.length : value === "draw" && this.waiting.at(-1) === "draw";
    const isSecondTap = value.startsWith("send") && [this.underWay, ...this.waiting].includes(value);
    if (!isCovered && !isSecondTap) this.waiting.push(value);
    if (!this.underWay) this.postAll();
  }

  async postAll() {
    this.pad.canvas.setAttribute("aria-busy", "true");
    let reply;
    while ((this.underWay = this.waiting.shift())) {
      reply = await this.postUntilHeard(...this.underWay.split(":"));
      if (reply?.rerun) rerunScreen();
    }
    if (!reply?.rerun) this.pad.canvas.removeAttribute("aria-busy");
    this.updateStages();
  }

  async postUntilHeard(action, argument) {
    const { pad } = this;
    let message = { action, argument, label: remembered.label, ...pad.drawing };
    while (this.isOpen) {
      const { route } = pad.data;
      try {
        const reply = await post(route, message);
        if (this.isOpen) this.take(reply, message);
        return reply;
      } catch (failure) {
        if (failure.status === 404 && this.lostRoute !== route) rerunScreen(); // for a new route
        if (failure.status === 404) this.lostRoute = route;
        // The server may have acted, and only its reply be lost. Sending twice is safe; Undo is not.
        if (action !== "send") message = { action: "look", label: message.label, ...pad.drawing };
        await new Promise((go) => setTimeout(go, RETRY));
      }
    }
  }

  take(reply, message) {
    if (reply.drawing) this.pad.load(reply.drawing, message.strokes.length);
    if (reply.label) remembered.label = reply.label;
    this.pad.canvas.setAttribute("aria-label", reply.description);
    for (const [name, html] of Object.entries(reply.slots)) show(name, html);
    Object.assign(this, { news: reply.news, heardAt: performance.now() });
    const { reading, placeholder } = reply.stages;
    if (reading === this.stages.wanted) return;
    Object.assign(this.stages, { wanted: reading, shown: placeholder ? null : reading });
    // Stages that are in view stay until the new ones come, so that the page does not jump.
    if (placeholder && areStagesInView && contents[STAGES]) slots.get(STAGES).classList.add("outdated");
    else show(STAGES, placeholder);
  }

  // Stages are drawn only for a visitor who can see them, or who has pressed for them.
  async updateStages() {
    const { stages } = this;
    const { wanted, insist } = stages;
    const isWanted = wanted !== stages.shown && (areStagesInView || insist);
    if (!isWanted || !this.isOpen || this.underWay || stages.isUnderWay) return;
    clearTimeout(stages.timer);
    Object.assign(stages, { isUnderWay: true, insist: false });
    const reply = await post(`${this.pad.data.route}/stages`, { insist }).catch(() => ({}));
    stages.isUnderWay = false;
    if (this.isOpen && reply.reading === stages.wanted) {
      show(STAGES, reply.html);
      if (!reply.isBusy) stages.shown = reply.reading;
    }
    const hasMovedOn = stages.wanted !== wanted || stages.insist;
    stages.timer = setTimeout(() => this.updateStages(), hasMovedOn ? 0 : 2 * RETRY);
  }

  press(value) {
    if (value !== "stages") return this.tell(value);
    this.stages.insist = true;
    this.updateStages();
  }
}

const stageWatcher = new IntersectionObserver((changes) => {
  areStagesInView = changes.at(-1).isIntersecting;
  link?.updateStages();
});

// The pad calls this at each run of the screen, which may have changed what there is to read.
export function connect(pad) {
  if (link?.pad !== pad) {
    link = new Link(pad);
    show(STAGES, "");
  }
  link.tell("look");
  return link;
}

export const openLink = () => (link?.isOpen ? link : null);

// A slot.
export default function ({ data: name, parentElement }) {
  const slot = rootIn(parentElement, (value) => link?.press(value));
  if (slots.get(name) === slot) return;
  if (!slots.get(name)?.isConnected && !link?.isOpen) delete contents[name]; // of an earlier visit
  slots.set(name, slot);
  if (name === "reading") slot.setAttribute("aria-live", "polite");
  if (name === STAGES) {
    stageWatcher.disconnect();
    stageWatcher.observe(slot);
  }
  show(name);
}
