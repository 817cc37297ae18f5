// Keeps the parts of an admin page that are marked data-live up to date, by loading the page again in the background.

const fastMilliseconds = 1000;
const slowMilliseconds = 5000;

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

async function refresh() {
  // While Lada restarts there is no answer, and its work carries on afterwards.
  const answer = await fetch(location.href, { redirect: "error" });
  const page = new DOMParser().parseFromString(answer.ok ? await answer.text() : "", "text/html");
  for (const shown of document.querySelectorAll("[data-live]")) {
    const fresh = page.getElementById(shown.id);
    if (fresh) {
      update(shown, fresh);
    }
  }
}

while (document.querySelector("[data-live]")) {
  const isBusy = document.querySelector("[data-pace=fast]") !== null;
  await new Promise((resolve) => setTimeout(resolve, isBusy ? fastMilliseconds : slowMilliseconds));
  if (!document.hidden) {
    await refresh().catch(() => undefined);
  }
}
