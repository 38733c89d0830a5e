// Making elements, and saying things in the visitor's language. Text always goes in as text.

import { state } from "./state.js";

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else element.setAttribute(name, value);
  }
  element.append(...children);
  return element;
}

export const make = (tag, attributes = {}, ...children) =>
  fill(document.createElement(tag), attributes, children);

export const makeSvg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

// Many keyboards give the Arabic forms of these two letters, which a search would then miss.
export const persian = (text) => text.replace(/ي/g, "ی").replace(/ك/g, "ک");

export const digits = (number, options) =>
  number.toLocaleString(state.setup.language, { useGrouping: false, ...options });

// The text of a key in strings/page.toml, with its {placeholders} filled.
export const say = (key, values = {}) =>
  state.setup.strings[`page.${key}`].replace(/\{(\w+)\}/g, (_, name) =>
    typeof values[name] === "number" ? digits(values[name]) : values[name],
  );

// A user's text keeps its own direction inside one of our sentences.
export const isolated = (text) => `\u2068${text}\u2069`;

// These get their words from `translate`, whenever the language changes.
export const words = (key) => make("span", { "data-say": key });
export const icon = (name) => make("i", { class: `icon ${name}`, "aria-hidden": true }, name);
export const keyCap = (name) => make("kbd", { "aria-hidden": true }, name);
export const button = (name, onclick, ...children) =>
  make("button", { type: "button", class: name.replace(/\./g, "-"), "data-label": name, onclick }, ...children);

export function translate(root) {
  for (const each of root.querySelectorAll("[data-say]")) each.textContent = say(each.dataset.say);
  for (const each of root.querySelectorAll("[data-label]")) {
    each.title = say(each.dataset.label);
    each.setAttribute("aria-label", each.title);
  }
}

export function menu(name, face, ...items) {
  const summary = make("summary", { "data-label": name }, ...face);
  const list = make("div", { class: "items" }, ...items);
  const details = make("details", { class: `menu ${name}` }, summary, list);
  document.addEventListener("pointerdown", (event) => {
    if (!details.contains(event.target)) details.open = false;
  });
  details.addEventListener("keydown", (event) => {
    if (event.key !== "Escape") return;
    details.open = false;
    summary.focus();
  });
  return details;
}

// Wraps a costly `draw` so that it runs only when what it depends on is different.
export function whenNew(dependsOn, draw) {
  let last;
  return () => {
    const now = JSON.stringify(dependsOn());
    if (now === last) return;
    last = now;
    draw();
  };
}

export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

// Scrolls `pane` alone, and only if `element` is out of sight. The window stays where it is.
export function reveal(element, pane) {
  const inner = element.getBoundingClientRect();
  const outer = pane.getBoundingClientRect();
  const offset = (start, end, spare) =>
    inner[start] < outer[start] + spare || inner[end] > outer[end] - spare
      ? (inner[start] + inner[end] - outer[start] - outer[end]) / 2
      : 0;
  pane.scrollBy(offset("left", "right", 0), offset("top", "bottom", outer.height / 8));
}
