// HTML whose buttons report their value. See parts/components.py.

export default function ({ data, parentElement, setTriggerValue }) {
  const root = parentElement.querySelector(".clickable") ?? parentElement.appendChild(document.createElement("div"));
  root.className = "clickable";
  root.onclick = ({ target }) => {
    const button = target.closest("button[value]");
    if (button) setTriggerValue("pressed", button.value);
  };
  if (root.shown === data.html) return;
  const focused = root.contains(document.activeElement) && document.activeElement.value;
  const { scrollLeft, scrollTop } = root.firstElementChild ?? {};
  root.innerHTML = root.shown = data.html;
  root.firstElementChild?.scrollTo(scrollLeft, scrollTop);
  if (focused) root.querySelector(`[value="${CSS.escape(focused)}"]`)?.focus({ preventScroll: true });
}
