/**
 * Opens the pages of the music section in place, since loading one would stop the music.
 * @param {() => void} onShown
 */
export function browseInPlace(onShown) {
  let latest = 0;

  /**
   * @param {string} address
   * @param {boolean} isNew False for Back and Forward.
   */
  async function open(address, isNew) {
    const turn = ++latest;
    const text = await fetch(address).then((answer) => answer.text()).catch(() => "");
    const page = new DOMParser().parseFromString(text, "text/html");
    const [fresh, shown] = [page.getElementById("music"), document.getElementById("music")];
    if (turn !== latest) {
      return;
    }
    if (!fresh || !shown) {
      location.href = address;
      return;
    }

    if (isNew) {
      history.replaceState(scrollY, "");
      history.pushState(0, "", address);
    }
    shown.replaceChildren(...fresh.childNodes);
    shown.focus({ preventScroll: true });
    document.title = page.title;
    scrollTo(0, history.state ?? 0);
    onShown();
  }

  document.addEventListener("click", (event) => {
    const link = event.target instanceof Element ? event.target.closest("a") : null;
    const isPage = link?.origin === location.origin && /^\/music(\/[^.]*)?$/.test(link.pathname) && !link.hash;
    if (link && isPage && !event.ctrlKey && !event.metaKey && !event.shiftKey) {
      event.preventDefault();
      void open(link.href, true);
    }
  });
  document.addEventListener("submit", (event) => {
    if (event.target instanceof HTMLFormElement && event.target.closest("#music")) {
      event.preventDefault();
      void open(`${event.target.action}?${new URLSearchParams({ q: `${new FormData(event.target).get("q")}` })}`, true);
    }
  });
  addEventListener("popstate", () => open(location.href, false));
}
