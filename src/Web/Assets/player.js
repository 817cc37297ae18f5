// Extras for the browser's own player. Without them a timestamp reloads the page at that time.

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

if (video) {
  video.defaultPlaybackRate = video.playbackRate = Number(video.dataset.rate);
  video.addEventListener("error", () => document.getElementById("unplayable")?.removeAttribute("hidden"));
  document.addEventListener("click", (click) => seekInPlace(video, click));
}
