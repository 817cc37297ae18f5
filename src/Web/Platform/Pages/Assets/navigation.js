// Opens Lada's pages in place, because loading one would stop what is playing. Anything else is loaded as usual.
import { clicked, make, part } from "./elements.js";
import { endPage } from "./page-life.js";

// Signing in or out changes whose progress is reported, so it starts afresh.
const loadedAsUsual = ["/login", "/logout"];

let loading = new AbortController();
let shownAddress = location.pathname + location.search;
let visits = 0;

/**
 * @typedef {object} Visit
 * @property {URLSearchParams | FormData} [form] Makes it a POST.
 * @property {boolean} [isReturn] It comes from Back or Forward.
 * @property {Element} [kept] An element that stays where it is, so that it keeps the full screen.
 */

/** @param {URL} address */
function mayBePage(address) {
  const isFile = /\.(?!php$|html$)[a-z0-9]+$/i.test(address.pathname);
  return address.origin === location.origin && !isFile && !loadedAsUsual.includes(address.pathname);
}

/** @param {Document} page */
function sheetsOf(page) {
  return [...page.head.querySelectorAll("link[rel=stylesheet]:not([data-lasting])")];
}

/**
 * Adds the stylesheets that the page needs, and waits for them.
 * @param {Document} page
 * @returns {Promise<Element[]>} Those that it does not need.
 */
async function prepareSheets(page) {
  const wanted = sheetsOf(page).map((sheet) => sheet.getAttribute("href") ?? "");
  const present = sheetsOf(document);
  const missing = wanted.filter((href) => !present.some((sheet) => sheet.getAttribute("href") === href));
  await Promise.all(missing.map((href) =>
    new Promise((done) => document.head.append(make("link", { rel: "stylesheet", href, onload: done, onerror: done })))));
  return present.filter((sheet) => !wanted.includes(sheet.getAttribute("href") ?? ""));
}

/**
 * Replaces all that stands around an element, level by level.
 * @param {Element} kept
 * @param {Element} twin The element that takes its role in the new page.
 */
function replaceAround(kept, twin) {
  const parent = kept.parentElement;
  const twinParent = twin.parentElement;
  if (!parent || !twinParent || parent === document.documentElement) {
    return;
  }

  for (const sibling of [...parent.childNodes]) {
    if (sibling !== kept && !(sibling instanceof Element && sibling.hasAttribute("data-lasting"))) {
      sibling.remove();
    }
  }
  const siblings = [...twinParent.childNodes];
  kept.before(...siblings.slice(0, siblings.indexOf(twin)));
  kept.after(...siblings.slice(siblings.indexOf(twin) + 1));
  parent.className = twinParent.className;
  replaceAround(parent, twinParent);
}

/** @param {Element} element */
function depthOf(element) {
  let depth = 0;
  for (let above = element.parentElement; above; above = above.parentElement) {
    depth++;
  }
  return depth;
}

/**
 * @param {Document} page
 * @param {Element | undefined} kept
 * @returns {Element | null} The kept element's twin, if it has been kept.
 */
function swap(page, kept) {
  // A parser that runs no scripts takes what is meant for browsers without them.
  page.querySelectorAll("noscript").forEach((fallback) => fallback.remove());
  document.title = page.title;
  const address = page.body.getAttribute("data-address");
  document.body.toggleAttribute("data-address", false);
  if (address) {
    document.body.dataset.address = address;
  }

  const twin = kept ? page.querySelector(kept.localName) : null;
  if (kept && twin && depthOf(kept) === depthOf(twin)) {
    replaceAround(kept, twin);
    return twin;
  }

  const main = part(document, "main");
  const fresh = part(page, "main");
  main.replaceChildren(...fresh.childNodes);
  replaceAround(main, fresh);
  return null;
}

/** @param {number | null} scrolled Null goes to the address's anchor, or else to the top. */
function settle(scrolled) {
  const main = part(document, "main");
  main.tabIndex = -1;
  (main.querySelector("[autofocus]") instanceof HTMLElement ? part(main, "[autofocus]") : main).focus({ preventScroll: true });
  const anchor = location.hash ? document.getElementById(location.hash.slice(1)) : null;
  if (scrolled === null && anchor) {
    anchor.scrollIntoView();
  } else {
    scrollTo(0, scrolled ?? 0);
  }
}

/**
 * @param {URL} address
 * @param {Visit} visit
 * @returns {Promise<{ page: Document, address: URL } | null>} Null if it is none of Lada's pages, and the browser has been sent there.
 */
async function fetchPage(address, visit) {
  loading.abort();
  loading = new AbortController();
  const method = visit.form ? "POST" : "GET";
  const answer = await fetch(address, { method, body: visit.form, headers: { Accept: "text/html" }, signal: loading.signal });
  const reached = new URL(answer.url + address.hash);

  // An archived page is someone else's, and is only safe in its sandbox.
  if (answer.headers.has("Lada-Page")) {
    return { page: new DOMParser().parseFromString(await answer.text(), "text/html"), address: reached };
  }
  if (visit.form && !answer.redirected) {
    throw new Error(await answer.text());
  }
  loading.abort();
  location.assign(reached);
  return null;
}

/**
 * It rejects if Lada does not answer.
 * @param {string} target
 * @param {Visit} visit
 * @returns {Promise<Element | null>} The twin of the element that was kept, if that could be done.
 */
export async function openInPlace(target, visit = {}) {
  const found = await fetchPage(new URL(target, location.href), visit);
  const signal = loading.signal;
  const unneededSheets = found ? await prepareSheets(found.page) : [];
  if (!found || signal.aborted) {
    return null;
  }

  // A form that has come back stays under the address of its page, which a reload can ask for.
  const address = new URL(found.page.body.getAttribute("data-address") ?? found.address, location.href);
  const isSamePage = address.pathname + address.search === location.pathname + location.search;
  let scrolled = visit.isReturn ? Number(history.state) : null;
  if (visit.form && isSamePage) {
    scrolled = scrollY;
  } else if (!visit.isReturn) {
    history.replaceState(scrollY, "");
    history.pushState(0, "", address);
  }
  shownAddress = location.pathname + location.search;

  endPage();
  const twin = swap(found.page, visit.kept);
  unneededSheets.forEach((sheet) => sheet.remove());
  if (!twin) {
    settle(scrolled);
  }
  document.dispatchEvent(new Event("lada-page"));

  // A module runs only once under one address.
  const script = found.page.querySelector("script[data-page]")?.getAttribute("src");
  visits++;
  if (script) {
    await import(`${script}#${visits}`);
  }
  return twin;
}

/**
 * @param {HTMLFormElement} form
 * @param {HTMLElement | null} button
 * @returns {[URL, Visit]}
 */
function visitOf(form, button) {
  const address = new URL(button?.getAttribute("formaction") ?? form.getAttribute("action") ?? location.href, location.href);
  const fields = new FormData(form, button);
  const texts = new URLSearchParams([...fields].map(([name, value]) => [name, `${value}`]));
  if ((button?.getAttribute("formmethod") ?? form.getAttribute("method"))?.toLowerCase() === "post") {
    return [address, { form: form.getAttribute("enctype") === "multipart/form-data" ? fields : texts }];
  }
  address.search = `${texts}`;
  return [address, {}];
}

/**
 * Takes over links and forms, except those that a page's own script has dealt with.
 * @param {() => boolean} isWanted
 * @param {(reason: string) => void} onFailure
 */
export function browseInPlace(isWanted, onFailure) {
  /** @param {Event} event @param {URL} address @param {Visit} visit */
  function follow(event, address, visit) {
    if (event.defaultPrevented || !isWanted() || !mayBePage(address)) {
      return;
    }
    event.preventDefault();
    openInPlace(address.href, visit).catch((failure) => {
      if (failure.name !== "AbortError") {
        onFailure(failure instanceof TypeError ? "Lada does not answer, so the page was not opened." : failure.message);
      }
    });
  }

  addEventListener("click", (click) => {
    const link = clicked(click, "a[href]:not([download], [target])");
    const address = link instanceof HTMLAnchorElement ? new URL(link.href) : null;
    const isAnchor = address?.hash && address.pathname + address.search === location.pathname + location.search;
    if (address && !isAnchor) {
      follow(click, address, {});
    }
  });
  addEventListener("submit", (submit) => {
    if (submit.target instanceof HTMLFormElement) {
      follow(submit, ...visitOf(submit.target, submit.submitter));
    }
  });
}

addEventListener("popstate", () => {
  if (visits > 0 && location.pathname + location.search !== shownAddress) {
    openInPlace(location.href, { isReturn: true }).catch((failure) => failure.name === "AbortError" || location.reload());
  }
});
