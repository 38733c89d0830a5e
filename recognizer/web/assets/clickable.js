// HTML whose buttons report their value. See parts/components.py.

// The element that holds a component's HTML.
export function rootIn(parent, onPress) {
  const root = parent.querySelector(".clickable") ?? parent.appendChild(document.createElement("div"));
  root.classList.add("clickable");
  root.onclick = ({ target }) => {
    const button = target.closest("button[value]");
    if (button) onPress(button.value);
    const fold = target.closest("summary")?.parentElement;
    if (fold) (root.folds ??= {})[fold.className] = !fold.open;
  };
  return root;
}

// Replaces the HTML, but keeps the focus, the scrolling, and what the visitor has folded or unfolded.
export function fill(root, html) {
  if (root.shown === html) return;
  const focused = root.contains(document.activeElement) && document.activeElement.value;
  const { scrollLeft, scrollTop } = root.firstElementChild ?? {};
  root.innerHTML = root.shown = html;
  for (const fold of root.querySelectorAll("details")) fold.open = root.folds?.[fold.className] ?? fold.open;
  if (scrollLeft || scrollTop) root.firstElementChild?.scrollTo(scrollLeft, scrollTop);
  if (focused) root.querySelector(`[value="${CSS.escape(focused)}"]`)?.focus({ preventScroll: true });
}

export default function ({ data, parentElement, setTriggerValue }) {
  fill(rootIn(parentElement, (value) => setTriggerValue("pressed", value)), data.html);
}
