// Words are plain HTML elsewhere on the screen. This tells Python which one was pressed.
export default function ({ setTriggerValue }) {
  function copy(button) {
    const text = button.dataset.copy;
    // The clipboard API is missing on plain http, which is how a class connects.
    document.addEventListener("copy", (event) => {
      event.clipboardData.setData("text/plain", text);
      event.preventDefault();
    }, { once: true });
    if (document.execCommand("copy")) button.textContent = button.dataset.copied;
  }

  function onClick(event) {
    const word = event.target.closest("[data-word]");
    if (word && getSelection().isCollapsed) setTriggerValue("word", Number(word.dataset.word));
    const button = event.target.closest("[data-copy]");
    if (button) copy(button);
  }

  document.addEventListener("click", onClick);
  return () => document.removeEventListener("click", onClick);
}
