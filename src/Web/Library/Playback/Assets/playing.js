// What the video and podcast players share.

/** @param {string} key */
export function recall(key) {
  try {
    return localStorage.getItem(`lada-${key}`);
  } catch {
    return null;
  }
}

/**
 * A browser that refuses storage just forgets.
 * @param {string} key
 * @param {string | null} value
 */
export function remember(key, value) {
  try {
    return value === null ? localStorage.removeItem(`lada-${key}`) : localStorage.setItem(`lada-${key}`, value);
  } catch {
    return undefined;
  }
}

/**
 * Goes on where this browser stopped, unless a time has been asked for.
 * @param {HTMLMediaElement} player Its data-resume names what it plays.
 */
export function resume(player) {
  const key = player.dataset.resume;
  if (!key) {
    return;
  }
  const stopped = Number(recall(`at-${key}`));
  if (stopped > 0 && !player.src.includes("#t=")) {
    player.currentTime = stopped;
  }
  player.addEventListener("timeupdate", () => {
    const isInside = player.currentTime > 5 && player.currentTime < player.duration - 5;
    remember(`at-${key}`, isInside ? String(Math.floor(player.currentTime)) : null);
  });
}

/** @param {HTMLMediaElement} player Its data-skips is as "10-25.5 80-Infinity". */
export function skipSegments(player) {
  if (!player.dataset.skips) {
    return;
  }
  const skips = player.dataset.skips.split(" ").map((skip) => skip.split("-").map(Number));
  const choice = document.getElementById("skipping");
  choice?.removeAttribute("hidden");
  let timer = 0;

  function check() {
    clearTimeout(timer);
    const now = player.currentTime;
    // A seek can land a hair before its target.
    const skip = skips.find(([, end]) => now < Math.min(end, player.duration) - 0.05);
    if (!skip || player.paused || choice?.querySelector("input")?.checked === false) {
      return;
    }
    if (now >= skip[0]) {
      player.currentTime = Math.min(skip[1], player.duration);
    } else {
      // "timeupdate" comes only four times a second.
      timer = setTimeout(check, ((skip[0] - now) * 1000) / player.playbackRate);
    }
  }

  player.addEventListener("timeupdate", check);
  player.addEventListener("playing", check);
}
