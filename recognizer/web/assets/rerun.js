// Has Streamlit run the whole screen again. See `shell.py`.
// A server that has restarted, or has forgotten this visitor, knows nothing of what the screen
// shows. Streamlit connects to it again, but would leave an idle screen as it is.

let latest;

export const rerunScreen = () => latest?.setTriggerValue("rerun", Date.now());

addEventListener("reconnected", rerunScreen); // from start/server-away.js

export default function (component) {
  latest = component;
}
