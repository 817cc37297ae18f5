// Runs in Kiwix's pages. Up to version 3.3 each article has the toolbar; later, one viewer has it and frames the articles.
// The block keeps its names apart from those of the book's own scripts.
{
  const root = `${location.origin}/kiwix/`;
  const frame = document.querySelector("iframe#content_iframe");
  const wikis = (document.getElementById("lada-kiwix")?.dataset.wikis ?? "").split(" ").map(decodeURIComponent);

  /**
   * @param {string} label
   * @param {string} title
   * @param {string} kind
   */
  const addButton = (label, title, kind) => {
    const link = Object.assign(document.createElement("a"), { href: "/", title, className: `lada-button lada-${kind}` });
    link.append(Object.assign(document.createElement("button"), { textContent: label, tabIndex: -1 }));
    document.querySelector("#kiwixtoolbar .kiwix_button_cont")?.append(link);
    return link;
  };

  const languages = addButton("Languages", "This page in other languages", "languages");
  addButton("Lada", "Back to Lada", "home");

  // Kiwix 3.3 writes the book's name into this link as it is, and a "#" or "?" in the name would end the path.
  const bookField = document.querySelector("#kiwixsearchform input[name=content]");
  if (!frame && bookField instanceof HTMLInputElement) {
    const mainPage = `/kiwix/${encodeURIComponent(bookField.value)}/`;
    document.getElementById("kiwix_serve_taskbar_home_button")?.setAttribute("href", mainPage);
  }

  /** @param {string} address */
  const inViewer = (address) => (frame && address.startsWith(`${root}content/`) ? address.replace("/content/", "/viewer#") : address);

  /** @param {Document} page */
  const offerLanguages = (page) => {
    const path = page.location.pathname;
    const book = decodeURIComponent(path.split("/")[frame ? 3 : 2] ?? "");
    languages.hidden = !book || !wikis.includes(book.replace(/_\d{4}-\d\d$/, ""));
    // Old files have lost a title's slashes from its path.
    languages.href = `/wikilangs.php?${new URLSearchParams({ wikipath: path, title: page.title })}`;
  };

  /**
   * Just before a link is opened elsewhere, it is turned to the viewer. Until then it stays as the book's own scripts know it.
   * @param {Event} event
   * @param {HTMLAnchorElement} link
   */
  const prepareForNewTab = (event, link) => {
    const written = link.getAttribute("href") ?? "";
    if (inViewer(link.href) !== link.href) {
      link.href = inViewer(link.href);
      const restore = () => link.setAttribute("href", written);
      if (event.type === "contextmenu") {
        link.ownerDocument.addEventListener("pointerdown", restore, { once: true, capture: true });
      } else {
        setTimeout(restore);
      }
    }
  };

  /**
   * A book may open no window, and the frame shows only the book: whatever else a link leads to takes the whole tab.
   * @param {MouseEvent} event
   * @param {HTMLAnchorElement} link
   */
  const follow = (event, link) => {
    if (!/^https?:$/.test(link.protocol) || link.hasAttribute("download")) {
      return;
    }

    const leavesBook = !link.href.startsWith(root) || /^\/kiwix\/(viewer)?$|\.pdf$/i.test(link.pathname);
    if (frame && leavesBook) {
      event.preventDefault();
      event.stopImmediatePropagation();
      location.href = link.href;
    } else if (link.target === "_blank") {
      link.removeAttribute("target");
    }
  };

  /** @param {Document} page */
  const attend = (page) => {
    offerLanguages(page);
    for (const type of /** @type {const} */ (["click", "auxclick", "contextmenu", "dragstart"])) {
      page.addEventListener(type, (event) => {
        const link = /** @type {HTMLAnchorElement | undefined} */ (event.composedPath().find((part) => "href" in part && "protocol" in part));
        if (link && type === "click" && !event.ctrlKey && !event.metaKey && !event.shiftKey) {
          follow(event, link);
        } else if (link) {
          prepareForNewTab(event, link);
        }
      }, { capture: true });
    }
  };

  if (!frame) {
    attend(document);
  } else if (window.top && window.top !== window) {
    window.top.location.replace(location.href);
  } else if (frame instanceof HTMLIFrameElement) {
    // A page's links can be clicked long before its pictures have loaded, which is when the frame's own event comes.
    const attended = new WeakSet();
    const look = () => {
      const page = frame.contentDocument;
      if (page && page.readyState !== "loading" && !attended.has(page)) {
        attended.add(page);
        attend(page);
      }
    };
    frame.addEventListener("load", look);
    setInterval(look, 200);
    languages.hidden = true;
  }
}
