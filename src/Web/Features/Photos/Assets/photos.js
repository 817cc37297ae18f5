// Keys and swipes for the viewer. It swaps the page in place, so that nothing flashes and Back leads to the list.
import { pageSignal } from "./page-life.js";

const signal = pageSignal();
const leastSwipe = 50;
let turning = Promise.resolve();
/** @type {(() => void) | null} */
let stopMotion = null;

/** @param {string} selector */
const link = (selector) => /** @type {HTMLAnchorElement | null} */ (document.querySelector(selector));

function prepare() {
  if (document.querySelector("lada-player")) {
    void import("./player-element.js");
  }
  for (const neighbour of [link("[rel=next]"), link("[rel=prev]")]) {
    if (neighbour?.dataset.picture) {
      new Image().src = neighbour.dataset.picture;
    }
  }
}

/** @param {string} direction */
function turn(direction) {
  turning = turning.then(async () => {
    const target = link(`a[rel=${direction}]`);
    if (!target) {
      return;
    }

    const text = await fetch(target.href).then((answer) => answer.text()).catch(() => "");
    const page = new DOMParser().parseFromString(text, "text/html");
    const viewer = page.querySelector(".viewer");
    if (!viewer) {
      location.href = target.href;
      return;
    }

    stopMotion?.();
    viewer.querySelector("noscript")?.remove();
    const hadFocus = document.activeElement === target;
    document.querySelector(".viewer")?.replaceWith(document.importNode(viewer, true));
    document.title = page.title;
    history.replaceState(null, "", target.href);
    if (hadFocus) {
      link(`a[rel=${direction}]`)?.focus();
    }
    prepare();
  });
}

/** @param {HTMLElement} button */
async function showMotion(button) {
  const { playMotion } = await import("./live-photo.js");
  stopMotion?.();
  stopMotion = button.isConnected ? playMotion(button) : null;
}

document.addEventListener("click", (event) => {
  const pressed = event.target instanceof Element ? event.target.closest(".stage a[rel], a[data-motion]") : null;
  if (!(pressed instanceof HTMLElement) || event.ctrlKey || event.metaKey || event.shiftKey) {
    return;
  }
  event.preventDefault();
  if (pressed.dataset.motion) {
    void showMotion(pressed);
  } else {
    turn(pressed.getAttribute("rel") ?? "");
  }
}, { signal });
signal.addEventListener("abort", () => stopMotion?.());

document.addEventListener("keydown", (event) => {
  // A video that has the focus seeks with the arrows.
  const isInPlayer = event.target instanceof Element && event.target.closest("lada-player") !== null;
  const direction = isInPlayer ? undefined : { ArrowLeft: "prev", ArrowRight: "next" }[event.key];
  if (direction && !event.altKey && !event.ctrlKey && !event.metaKey) {
    turn(direction);
  } else if (event.key === "Escape" && !isInPlayer) {
    link("#close")?.click();
  }
}, { signal });

/** @type {PointerEvent | null} */
let start = null;
const isZoomed = () => (visualViewport?.scale ?? 1) > 1.05;
document.addEventListener("pointerdown", (event) => {
  // A second finger makes it a pinch, and the foot of a video has its own slider.
  const isOnSlider = event.target instanceof Element && event.target.closest(".controls, .settings");
  const isOnStage = event.target instanceof Element && event.target.closest(".stage");
  start = event.isPrimary && isOnStage && !isOnSlider && !isZoomed() ? event : null;
}, { signal });
document.addEventListener("pointerup", (event) => {
  const [across, down] = [event.clientX - (start ?? event).clientX, event.clientY - (start ?? event).clientY];
  if (Math.abs(across) > Math.max(leastSwipe, Math.abs(down))) {
    turn(across < 0 ? "next" : "prev");
  }
  start = null;
}, { signal });
visualViewport?.addEventListener("resize", () => document.querySelector(".stage")?.classList.toggle("zoomed", isZoomed()), { signal });
prepare();
