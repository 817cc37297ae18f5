// Extras for a podcast's page: one episode plays at a time, at one speed, from where it was left, and chapters seek in place.
import "./copy.js";
import { remember, recall, resume, skipSegments } from "./playing.js";

const players = /** @type {HTMLMediaElement[]} */ ([...document.querySelectorAll("audio, video")]);
const speed = document.querySelector("select");

function setRate() {
  for (const player of players) {
    player.defaultPlaybackRate = player.playbackRate = Number(speed?.value) || 1;
  }
}

if (speed) {
  speed.value = recall("rate") ?? "1";
  speed.parentElement?.removeAttribute("hidden");
  speed.addEventListener("change", () => {
    remember("rate", speed.value);
    setRate();
  });
  setRate();
}

for (const player of players) {
  resume(player);
  skipSegments(player);
  player.addEventListener("play", () => players.filter((other) => other !== player).forEach((other) => other.pause()));
  player.closest("article")?.querySelector(".chapters")?.addEventListener("click", (click) => {
    const link = click.target instanceof Element ? click.target.closest("a") : null;
    if (link) {
      click.preventDefault();
      player.currentTime = Math.max(0.001, Number(link.hash.slice("#t=".length)));
      void player.play();
    }
  });
}
