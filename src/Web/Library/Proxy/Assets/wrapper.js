// Signs in to the framed application whenever its password field appears.
const frame = /** @type {HTMLIFrameElement} */ (document.getElementById("wrapped"));
const { password, field: fieldSelector = "", button: buttonSelector } = frame.dataset;

// A field that is back at once means a wrong password, and trying again could lock the account.
const calm = 10_000;
let lastSeenAt = -calm;

/**
 * @param {Document} page
 * @param {string} selector
 */
const findShown = (page, selector) => [...page.querySelectorAll(selector)].find((element) => element.getClientRects().length > 0);

/** @param {Document} page */
function signIn(page) {
  const field = /** @type {HTMLInputElement | undefined} */ (findShown(page, fieldSelector));
  const button = /** @type {HTMLElement | undefined} */ (buttonSelector ? findShown(page, buttonSelector) : undefined);
  if (!field || !password || (buttonSelector && !button)) {
    return;
  }

  const isNew = performance.now() - lastSeenAt >= calm;
  lastSeenAt = performance.now();
  if (isNew) {
    // Frameworks learn of a value only through these events, and may enable the button a moment later.
    field.value = password;
    ["input", "change"].forEach((type) => field.dispatchEvent(new Event(type, { bubbles: true })));
    setTimeout(() => (button ? button.click() : field.form?.requestSubmit()), 50);
  }
}

const watch = setInterval(() => {
  const page = frame.contentDocument;
  try {
    if (page?.readyState === "complete") {
      document.title = page.title || document.title;
      signIn(page);
    } else if (!page) {
      // It shows a page that may not be framed, such as Lada's own when the application is down.
      clearInterval(watch);
      location.replace(frame.src);
    }
  } catch (fault) {
    clearInterval(watch);
    Object.assign(document.getElementById("fault") ?? {}, { hidden: false, textContent: `Check the LADA_DEWA__ selectors. ${fault}` });
  }
}, 200);
