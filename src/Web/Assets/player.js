// Extras for the browser's own player. Without them a timestamp reloads the page at that time, and nothing is skipped.

const video = document.querySelector("video");

/**
 * @param {HTMLVideoElement} player
 * @param {MouseEvent} click
 */
function seekInPlace(player, click) {
  const link = click.target instanceof Element ? click.target.closest("a.moment") : null;
  // Someone who has not started this player uses VLC, and needs the reload to get the time into its links.
  if (!(link instanceof HTMLAnchorElement) || player.played.length === 0 || click.ctrlKey || click.metaKey) {
    return;
  }
  click.preventDefault();
  player.currentTime = Number(new URL(link.href).searchParams.get("t"));
  player.scrollIntoView({ block: "nearest" });
  void player.play();
}

/**
 * @param {HTMLVideoElement} player
 * @param {string} list As "10-25.5 80-Infinity".
 */
function skipSegments(player, list) {
  const skips = list.split(" ").map((skip) => skip.split("-").map(Number));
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

if (video) {
  const { rate, skips, next } = video.dataset;
  video.defaultPlaybackRate = video.playbackRate = Number(rate);
  video.addEventListener("error", () => document.getElementById("unplayable")?.removeAttribute("hidden"));
  document.addEventListener("click", (click) => seekInPlace(video, click));
  if (skips) {
    skipSegments(video, skips);
  }
  if (next) {
    video.addEventListener("ended", () => location.assign(`${next}#play`));
  }
  if (location.hash === "#play") {
    history.replaceState(null, "", location.pathname + location.search);
    // Where the browser allows no sound without a click, the player just waits.
    video.play().catch(() => undefined);
  }
}
