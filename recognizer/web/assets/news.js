// Asks the server whether the class has changed, and has the screen redrawn only if it has.

let latest;

async function ask() {
  try {
    const news = await (await fetch("/class/news")).json();
    const { data, setTriggerValue } = latest;
    if (data.kind in news && news[data.kind] !== data.shown) setTriggerValue("news", news[data.kind]);
  } catch {
    // The server is away. Streamlit says so itself.
  }
  setTimeout(ask, latest.data.every);
}

export default function (component) {
  if (!latest) setTimeout(ask, component.data.every * (0.5 + Math.random()));
  latest = component;
}
