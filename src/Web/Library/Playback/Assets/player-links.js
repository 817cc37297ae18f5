// Lets the page around the player work it: its Play button, its links to moments, and a course's row of speeds.
import { clicked } from "./elements.js";
import { chapterAt } from "./times.js";

/** @param {HTMLAnchorElement} moment */
function timeOf(moment) {
  return Number(new URL(moment.href).searchParams.get("t"));
}

/**
 * Marks, in the page's list of chapters, the one that holds a time.
 * @param {number} time
 */
function markChapter(time) {
  const links = [...document.querySelectorAll(".chapters a.moment")].filter((link) => link instanceof HTMLAnchorElement);
  const current = chapterAt(links.map((link) => ({ start: timeOf(link) })), time);
  links.forEach((link, index) => (link.ariaCurrent = index === current ? "true" : null));
}

/**
 * Shows a speed in a course's row of them, and has the server keep it.
 * @param {number} rate
 */
export function storeRate(rate) {
  const form = document.forms.namedItem("rates");
  if (!form) {
    return;
  }
  const fields = new FormData(form);
  fields.set("rate", `${rate}`);
  form.querySelectorAll("button").forEach((button) => (button.ariaPressed = `${Number(button.value) === rate}`));
  void fetch(form.action, { method: "POST", body: fields, redirect: "manual" });
}

/**
 * @param {import("./player-element.js").Player} player
 * @param {AbortSignal} signal
 */
export function followLinks(player, signal) {
  /** @param {MouseEvent} click */
  function onClick(click) {
    const isPlayButton = clicked(click, "a[data-plays]")?.dataset.plays === player.dataset.item;
    const moment = clicked(click, "a.moment");

    // Someone whose links open VLC, and who has not started this player, needs the reload to get the time into those links.
    const playsHere = player.video.played.length > 0 || document.querySelector("a[data-plays]") !== null;
    if (moment instanceof HTMLAnchorElement && playsHere) {
      player.loader.seek(timeOf(moment));
    } else if (!isPlayButton) {
      return;
    }
    click.preventDefault();
    player.start();
  }

  /** @param {SubmitEvent} submit */
  function onSubmit(submit) {
    if (submit.target === document.forms.namedItem("rates") && submit.submitter instanceof HTMLButtonElement) {
      submit.preventDefault();
      player.setRate(Number(submit.submitter.value));
    }
  }

  document.addEventListener("click", onClick, { signal });
  document.addEventListener("submit", onSubmit, { signal });
  player.video.addEventListener("timeupdate", () => markChapter(player.loader.position), { signal });
  addEventListener("lada-play", () => player.start(), { signal });
}
