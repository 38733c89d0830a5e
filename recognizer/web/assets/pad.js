// The drawing pad. It reports its strokes the moment the pen is lifted: through Streamlit, or to
// a route of its own if it has been given one. See parts/canvas.py.

import { connect } from "./live.js";

const pads = new WeakMap();

class Pad {
  constructor(parent, data) {
    const canvas = Object.assign(document.createElement("canvas"), { className: "pad" });
    Object.assign(canvas, { width: 2 * data.width, height: 2 * data.height }); // sharp on a phone
    Object.assign(canvas.dataset, { width: data.width });
    canvas.setAttribute("role", "img"); // without a role, a canvas is hidden from screen readers
    Object.assign(this, { canvas, data, strokes: [], revision: String(Math.random()), pointer: null });

    canvas.onpointerdown = (event) => {
      if (event.button !== 0 || this.pointer !== null) return; // a second finger, or a resting palm
      if (this.strokes.length >= data.mostStrokes || this.isFull) return;
      canvas.setPointerCapture((this.pointer = event.pointerId));
      this.strokes.push([]);
      this.follow(event);
      this.paint();
    };
    canvas.onpointermove = (event) => {
      if (event.pointerId !== this.pointer || this.isFull) return;
      for (const each of [...(event.getCoalescedEvents?.() ?? []), event]) this.follow(each);
      this.paint();
    };
    canvas.onpointerup = canvas.onpointercancel = (event) => {
      if (event.pointerId !== this.pointer) return;
      this.pointer = null;
      this.report();
    };
    // Or a quick stroke counts as a fling, and the browser swallows the next tap to stop it.
    canvas.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
    parent.append(canvas);
  }

  get isFull() {
    return this.strokes.reduce((points, stroke) => points + stroke.length, 0) >= this.data.mostPoints;
  }

  // The finished strokes, and the revision of the drawing to which they were added.
  get drawing() {
    return { revision: this.revision, strokes: this.strokes.slice(0, this.pointer === null ? undefined : -1) };
  }

  // Shows the server's drawing in place of the first `replaced` strokes. Later ones go on top of it.
  load({ revision, strokes }, replaced) {
    Object.assign(this, { revision, strokes: [...strokes, ...this.strokes.slice(replaced)] });
    this.paint();
  }

  follow(event) {
    const box = this.canvas.getBoundingClientRect();
    const place = (pixels, side, size) => Math.round((10 * pixels * size) / side) / 10;
    const x = place(event.clientX - box.left, box.width, this.data.width);
    const y = place(event.clientY - box.top, box.height, this.data.height);
    const stroke = this.strokes.at(-1);
    const last = stroke.at(-1);
    if (!last || Math.hypot(x - last[0], y - last[1]) >= 1) stroke.push([x, y]);
  }

  paint() {
    const { canvas, data } = this;
    const pen = canvas.getContext("2d");
    pen.setTransform(canvas.width / data.width, 0, 0, canvas.height / data.height, 0, 0);
    pen.clearRect(0, 0, data.width, data.height);
    Object.assign(pen, { lineWidth: data.pen, lineCap: "round", lineJoin: "round", strokeStyle: data.ink });
    for (const [[x, y], ...rest] of this.strokes) {
      pen.beginPath();
      pen.moveTo(x - 0.01, y); // a path of no length leaves no dot
      for (const point of [[x, y], ...rest]) pen.lineTo(...point);
      pen.stroke();
    }
  }
}

export default function ({ data, parentElement, setStateValue }) {
  if (!pads.has(parentElement)) pads.set(parentElement, new Pad(parentElement, data));
  const pad = Object.assign(pads.get(parentElement), { data });
  if (data.route) {
    const link = connect(pad);
    pad.report = () => link.tell("draw");
    return;
  }
  // Streamlit passes on only what differs from the last report, hence the time.
  pad.report = () => setStateValue("drawing", { ...pad.drawing, time: Date.now() });
  pad.canvas.setAttribute("aria-label", data.description);
  if (data.revision === null) {
    if (pad.drawing.strokes.length) pad.report(); // the server has restarted; the ink stays
  } else if (data.revision !== pad.revision) {
    pad.load(data, pad.drawing.strokes.length);
  }
  pad.paint(); // the pen may have changed
}
