// Shows how far a job is, and starts a pack's download. The pages work without this file.
"use strict";

const ASK_EVERY_MS = 1000;
const LEAVING_MS = 30000;
const job = document.querySelector("#job");
const download = document.querySelector("#download");
let timer;
let leavingUntil = 0;

// Going to another address would cancel a link that was just followed. A download only looks like leaving.
window.addEventListener("beforeunload", () => (leavingUntil = Date.now() + LEAVING_MS));
window.addEventListener("pageshow", () => (leavingUntil = 0));

function askSoon() {
  clearTimeout(timer);
  timer = setTimeout(ask, ASK_EVERY_MS);
}

async function ask() {
  try {
    const answer = await fetch(location.href, { cache: "no-store", headers: { "Session-Check": "true" } });
    const now = new DOMParser().parseFromString(await answer.text(), "text/html").querySelector("#job");
    if (now) {
      if (now.innerHTML !== job.innerHTML) job.replaceChildren(...now.childNodes);
      if (!now.hasAttribute("data-running")) return;
    } else if (answer.ok && Date.now() >= leavingUntil) {
      return answer.redirected ? location.replace(answer.url) : location.reload();
    }
  } catch {
    // The server may be restarting.
  }
  askSoon();
}

download?.addEventListener("submit", () => {
  const button = download.querySelector("button");
  button.textContent = button.dataset.again;
  button.classList.remove("primary");
  askSoon();
});
if (download?.hasAttribute("data-at-once")) window.addEventListener("load", () => download.requestSubmit());
if (job?.hasAttribute("data-running")) askSoon();
