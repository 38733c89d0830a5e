// Says when the server cannot be reached. Streamlit's own notice comes late, is in English, and
// asks about the internet, which the app never uses.

const STATE = "data-test-connection-state";
const BLINK = 700; // ms. A phone that wakes up is connected again within this time.
const FIRST_CONNECTION = 8000; // ms; a whole class may be arriving at once
const PROBE_EVERY = 2000; // ms

const notice = document.getElementById("server-away");
let state = "";
let wasConnected = false;
let timer;

function show(isAway) {
  const isEnglish = new URLSearchParams(location.search).get("lang") === "en";
  for (const words of notice.children) words.hidden = (words.lang === "en") !== isEnglish;
  notice.hidden = !isAway;
}

function followConnection() {
  const now = document.querySelector(`[${STATE}]`)?.getAttribute(STATE) ?? "";
  if (now === state) return;
  state = now;
  if (state === "CONNECTED") {
    clearTimeout(timer);
    timer = undefined;
    if (wasConnected) setTimeout(() => dispatchEvent(new Event("reconnected"))); // see rerun.js
    wasConnected = true;
    show(false);
  } else {
    timer ??= setTimeout(show, wasConnected ? BLINK : FIRST_CONNECTION, true);
  }
}

// It is closed, not just hidden: while open, it keeps the visitor from the work behind it.
function closeStreamlitsNotice() {
  if (state === "CONNECTED") return;
  for (const dialog of document.querySelectorAll("[data-testid=stDialog]")) {
    if (!dialog.textContent.includes("Connection error")) continue;
    dialog.style.display = "none";
    dialog.querySelector("button[aria-label=Close]")?.click();
  }
}

// When a phone leaves the Wi-Fi, its connection only falls silent, and Streamlit notices late.
async function probe() {
  const options = { cache: "no-store", signal: AbortSignal.timeout(PROBE_EVERY) };
  const isThere = await fetch("/_stcore/health", options).then(() => true, () => false);
  if (state === "CONNECTED") show(!isThere);
  if (!isThere && state === "CONNECTED") setTimeout(probe, PROBE_EVERY);
}

const root = document.getElementById("root");
new MutationObserver(followConnection).observe(root, { subtree: true, attributeFilter: [STATE] });
new MutationObserver(closeStreamlitsNotice).observe(document.body, { childList: true });
addEventListener("offline", probe);
followConnection();
