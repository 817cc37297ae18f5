// Runs on every page. It loads the bar for music and podcasts only where that is needed.

/** @type {Promise<import("./bar.js").Bar> | undefined} */
let bar;

// A phone lets an element play only if a tap has started it, and loading the bar takes too long to count as part of the tap.
const audio = new Audio();

function loadBar() {
  bar ??= import("./bar.js").then(({ Bar }) => new Bar(audio));
  return bar;
}

function hasQueue() {
  try {
    return sessionStorage.getItem("lada-sounds") !== null;
  } catch {
    return false;
  }
}

document.addEventListener("click", async (click) => {
  const pressed = click.target instanceof Element ? click.target.closest("[data-queue]") : null;
  const isPlain = !click.ctrlKey && !click.metaKey && !click.shiftKey;

  // A link to a list that has more than sound leads to the player's page.
  const hasSounds = pressed instanceof HTMLButtonElement || pressed?.closest("[data-sound], [data-sounds]");
  if (pressed instanceof HTMLElement && isPlain && hasSounds) {
    click.preventDefault();
    if (!audio.src) {
      audio.load();
    }
    await (await loadBar()).press(pressed);
  }
});

if (hasQueue()) {
  void loadBar();
}
