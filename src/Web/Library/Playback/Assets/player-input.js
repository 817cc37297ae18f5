// The player's keys, clicks and taps.
import { clicked, part } from "./elements.js";
import { chapterAt, usualRates } from "./times.js";

const idleMilliseconds = 3000;
const doubleTapMilliseconds = 350;

/** @param {import("./player-element.js").Player} player */
function toggleFullScreen(player) {
  if (document.fullscreenElement) {
    void document.exitFullscreen();
  } else if (document.fullscreenEnabled) {
    void part(player, ".frame").requestFullscreen();
  } else {
    // An iPhone shows only a video itself in full screen.
    Reflect.get(player.video, "webkitEnterFullscreen")?.call(player.video);
  }
}

/** @param {import("./player-element.js").Player} player */
function togglePopOut(player) {
  const change = document.pictureInPictureElement ? document.exitPictureInPicture() : player.video.requestPictureInPicture?.();
  change?.catch(() => player.toast.show("Start playing first."));
}

/**
 * @param {import("./player-element.js").Player} player
 * @param {number} direction 1 or -1.
 */
function stepChapter({ loader }, direction) {
  const chapters = loader.plan?.chapters ?? [];

  // Going back leads to the start of this chapter, unless it has only just begun.
  const target = direction > 0 ? chapterAt(chapters, loader.position) + 1 : chapterAt(chapters, loader.position - 3);
  if (target < chapters.length && chapters.length > 0) {
    loader.seek(chapters[target]?.start ?? 0);
  }
}

/**
 * @param {import("./player-element.js").Player} player
 * @param {number} direction 1 or -1.
 */
function stepRate(player, direction) {
  const current = player.video.playbackRate;
  const further = usualRates.filter((rate) => (rate - current) * direction > 0);
  player.setRate((direction > 0 ? further.at(0) : further.at(-1)) ?? current);
  player.toast.show(`Speed: ${player.video.playbackRate}×`);
}

/**
 * By the data-do of their buttons.
 * @param {import("./player-element.js").Player} player
 * @returns {Record<string, () => void>}
 */
function actionsOf(player) {
  const { loader, video } = player;
  return {
    play: () => (loader.isMeantToPlay ? loader.pause() : loader.play()),
    next: () => void player.upNext.go(),
    stay: () => player.upNext.cancel(),
    retry: () => void loader.reopen(),
    mute: () => (video.muted = !video.muted),
    subtitles: () => player.subtitles.chooseNext(),
    settings: () => player.toggleSettings(),
    popOut: () => togglePopOut(player),
    fullScreen: () => toggleFullScreen(player),
  };
}

/**
 * @param {import("./player-element.js").Player} player
 * @param {boolean} hasFocus Otherwise the arrows up and down are left to scroll the page.
 * @returns {Record<string, (() => void) | undefined>}
 */
function keysOf(player, hasFocus) {
  const { loader, video } = player;
  const actions = actionsOf(player);
  const move = (/** @type {number} */ seconds) => () => loader.seek(loader.position + seconds);
  const turnUp = (/** @type {number} */ step) => () => (video.volume = Math.max(0, Math.min(1, video.volume + step)));
  const tenths = [..."0123456789"].map((digit) => [digit, () => loader.seek((loader.duration * Number(digit)) / 10)]);
  return {
    " ": actions.play,
    "k": actions.play,
    "ArrowLeft": move(-5),
    "ArrowRight": move(5),
    "j": move(-10),
    "l": move(10),
    "ArrowUp": hasFocus ? turnUp(0.1) : undefined,
    "ArrowDown": hasFocus ? turnUp(-0.1) : undefined,
    "[": () => stepChapter(player, -1),
    "]": () => stepChapter(player, 1),
    "<": () => stepRate(player, -1),
    ">": () => stepRate(player, 1),
    "m": actions.mute,
    "c": actions.subtitles,
    "s": actions.settings,
    "i": actions.popOut,
    "f": actions.fullScreen,
    "n": actions.next,
    "Escape": player.hasOpenSettings ? actions.settings : undefined,
    ...Object.fromEntries(tenths),
  };
}

/**
 * @param {import("./player-element.js").Player} player
 * @param {KeyboardEvent} event
 */
function onKey(player, event) {
  const target = event.target instanceof Element ? event.target : document.body;
  const hasFocus = player.contains(target);
  const isArrow = event.key.startsWith("Arrow");
  const isForField = target.matches("input:not([type=range]), select, textarea") || (isArrow && target.matches("input"));
  const isForControl = event.key === " " && target.matches("button, summary");
  const isTaken = (isForField && event.key !== "Escape") || isForControl || event.defaultPrevented;

  // Many keyboards need AltGr for the brackets.
  const isShortcut = event.metaKey || (event.ctrlKey !== event.altKey && !event.getModifierState("AltGraph"));
  const action = keysOf(player, hasFocus)[event.key];
  if (action && !isTaken && !isShortcut && (hasFocus || player.dataset.keys === "all")) {
    event.preventDefault();
    action();
    player.draw();
  }
}

/**
 * A tap shows or hides the controls, and two taps on a side skip. A click plays or pauses.
 * @param {import("./player-element.js").Player} player
 * @param {(isAwake: boolean) => void} wake
 */
function followPointer(player, wake) {
  const { loader, video } = player;
  let lastTapAt = 0;
  let isTouch = false;
  video.addEventListener("pointerdown", (event) => (isTouch = event.pointerType === "touch"));
  video.addEventListener("click", (click) => {
    const side = Math.floor((3 * click.offsetX) / video.clientWidth) - 1;
    const isSecondTap = click.timeStamp - lastTapAt < doubleTapMilliseconds;
    lastTapAt = click.timeStamp;
    if (player.hasOpenSettings) {
      player.toggleSettings();
    } else if (!isTouch || video.played.length === 0) {
      actionsOf(player).play();
    } else if (isSecondTap && side !== 0) {
      loader.seek(loader.position + 10 * side);
      wake(true);
    } else {
      wake(player.classList.contains("idle"));
    }
  });
  video.addEventListener("dblclick", () => {
    if (!isTouch) {
      toggleFullScreen(player);
    }
  });
}

/**
 * @param {import("./player-element.js").Player} player
 * @param {AbortSignal} signal
 */
export function followInput(player, signal) {
  let timer = 0;

  /** @param {boolean} isAwake */
  function wake(isAwake) {
    clearTimeout(timer);
    player.classList.toggle("idle", !isAwake);
    timer = setTimeout(() => player.classList.add("idle"), idleMilliseconds);
  }

  player.addEventListener("click", (click) => {
    const action = clicked(click, "[data-do]")?.dataset.do;
    if (action) {
      actionsOf(player)[action]();
      player.draw();
      wake(true);
    }
  });
  player.addEventListener("pointermove", (event) => {
    if (event.pointerType !== "touch" || event.target !== player.video) {
      wake(true);
    }
  });
  player.video.addEventListener("seeking", () => wake(true));
  player.video.addEventListener("play", () => wake(true));
  document.addEventListener("keydown", (event) => onKey(player, event), { signal });
  followPointer(player, wake);
}
