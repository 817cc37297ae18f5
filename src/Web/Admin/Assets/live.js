// Keeps the parts of an admin page that are marked data-live up to date, by loading the page again in the background.
import { pageSignal } from "./page-life.js";

const signal = pageSignal();
const fastMilliseconds = 1000;
const slowMilliseconds = 5000;
const patienceMilliseconds = 10000;

// A form that has come back is shown under the address that it was posted to.
const address = document.body.dataset.address ?? location.href;
const banner = Object.assign(document.createElement("p"), { className: "warning outcome", role: "alert" });
let lastAnswer = new Date();

// Each load has a new form token, which alone is no change.
/** @param {Element} part */
function contentOf(part) {
  return part.outerHTML.replace(/name="__RequestVerificationToken" value="[^"]*"/g, "");
}

/** @param {Element} part */
function controlsOf(part) {
  return [...part.querySelectorAll("a, button")];
}

// What a link or a button does, which is the same after its row has moved.
/** @param {Element} control */
function purposeOf(control) {
  return `${control.getAttribute("href") ?? control.closest("form")?.getAttribute("action")} ${control.textContent}`;
}

/**
 * @param {Element} shown
 * @param {Element} fresh
 */
function update(shown, fresh) {
  // A click that has begun, or a text that is being copied, would be lost with its element.
  const selection = getSelection();
  const isInUse = shown.matches(":active") || (selection?.isCollapsed === false && shown.contains(selection.anchorNode));
  if (isInUse || contentOf(shown) === contentOf(fresh)) {
    return;
  }
  const focused = controlsOf(shown).find((control) => control === document.activeElement);
  shown.replaceWith(fresh);
  const successor = focused && controlsOf(fresh).find((control) => purposeOf(control) === purposeOf(focused));
  if (successor instanceof HTMLElement) {
    successor.focus({ preventScroll: true });
  }
}

/** @returns {Promise<string | null>} Why the page could not be brought up to date. */
async function refresh() {
  const answer = await fetch(address, { redirect: "manual", signal: AbortSignal.timeout(patienceMilliseconds) });
  if (answer.type === "opaqueredirect") {
    return "Your session has ended. Reload the page to sign in again.";
  }
  const page = new DOMParser().parseFromString(await answer.text(), "text/html");
  if (!answer.ok) {
    return `${page.querySelector(".notice h1")?.textContent ?? "Lada is not answering"}.`;
  }
  for (const shown of signal.aborted ? [] : document.querySelectorAll("[data-live]")) {
    const fresh = page.getElementById(shown.id);
    if (fresh) {
      update(shown, fresh);
    }
  }
  return null;
}

/**
 * While there is no answer, the stylesheet hides the states and speeds, which may no longer be true.
 * @param {string | null} trouble
 */
function report(trouble) {
  if (signal.aborted) {
    return;
  }
  document.body.classList.toggle("stale", trouble !== null);
  if (trouble === null) {
    lastAnswer = new Date();
    banner.remove();
    return;
  }
  const text = `${trouble} This page was last up to date at ${lastAnswer.toLocaleTimeString()}.`;
  if (!banner.isConnected || banner.textContent !== text) {
    banner.textContent = text;
    document.querySelector("main")?.prepend(banner);
  }
}

while (!signal.aborted && document.querySelector("[data-live]")) {
  const isBusy = document.querySelector("[data-pace=fast]") !== null;
  await new Promise((resolve) => setTimeout(resolve, isBusy ? fastMilliseconds : slowMilliseconds));
  if (!document.hidden && !signal.aborted) {
    report(await refresh().catch(() => "Lada is not answering."));
  }
}
