// Extras for the browser's own player. Without them a timestamp reloads the page at that time, and nothing is skipped.

import { resume, skipSegments } from "./playing.js";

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
 * Changes the speed without stopping the player, and has the server keep it.
 * @param {HTMLVideoElement} player
 * @param {HTMLFormElement} form
 * @param {SubmitEvent} submit
 */
function changeRate(player, form, submit) {
  submit.preventDefault();
  const fields = new FormData(form, submit.submitter);
  player.defaultPlaybackRate = player.playbackRate = Number(fields.get("rate"));
  form.querySelectorAll("button").forEach((button) => (button.ariaPressed = String(button === submit.submitter)));
  void fetch(form.action, { method: "POST", body: fields, redirect: "manual" });
}

if (video) {
  const { rate, next } = video.dataset;
  video.defaultPlaybackRate = video.playbackRate = Number(rate);
  video.addEventListener("error", () => document.getElementById("unplayable")?.removeAttribute("hidden"));
  document.addEventListener("click", (click) => seekInPlace(video, click));
  const rates = document.forms.namedItem("rates");
  rates?.addEventListener("submit", (submit) => changeRate(video, rates, submit));
  skipSegments(video);
  resume(video);
  if (next) {
    video.addEventListener("ended", () => location.assign(`${next}#play`));
  }
  if (location.hash === "#play") {
    history.replaceState(null, "", location.pathname + location.search);
    // Where the browser allows no sound without a click, the player just waits.
    video.play().catch(() => undefined);
  }
}
