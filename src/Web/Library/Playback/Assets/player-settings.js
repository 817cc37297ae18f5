// The player's panel of choices.
import { chooser, make } from "./elements.js";
import { remember } from "./stored.js";
import { chapterAt, formatTime, rateChoices } from "./times.js";

const methods = {
  file: "The file plays as it is.",
  remux: "Picture and sound play as they are, cut into a stream.",
  convertSound: "The sound is converted.",
  transcode: "The picture is converted.",
};

/**
 * Builds its contents for how things stand now.
 * @param {import("./player-element.js").Player} player
 * @returns {HTMLElement[]}
 */
export function listSettings(player) {
  const { loader, subtitles, video } = player;
  const speed = chooser("Speed", rateChoices(video.playbackRate), `${video.playbackRate}`, (rate) => player.setRate(Number(rate)));
  const plan = loader.plan;
  if (!plan) {
    return [speed];
  }

  /** @type {HTMLElement[]} */
  const settings = [speed];
  if (plan.qualities.length > 0) {
    settings.push(chooser("Quality", [{ id: "", label: "Best" }, ...plan.qualities], loader.wishes.quality ?? "", (quality) => {
      remember("quality", quality || null);
      void loader.reopen({ quality });
    }));
  }
  if (plan.audioTracks.length > 1) {
    settings.push(chooser("Sound", plan.audioTracks, `${plan.audio}`, (audio) => {
      player.chosenLanguage = plan.audioTracks.find((track) => track.id === audio)?.language ?? null;
      void loader.reopen({ audio, version: plan.version });
    }));
  }
  if (plan.subtitles.length > 0) {
    const choices = [{ id: "", label: "Off" }, ...plan.subtitles.map(({ label }) => ({ id: label, label }))];
    settings.push(chooser("Subtitles", choices, subtitles.shown?.label ?? "", (label) => subtitles.choose(label)));
  }
  if (plan.chapters.length > 0) {
    const choices = plan.chapters.map(({ start, title }, i) => ({ id: `${i}`, label: `${formatTime(start)} ${title}` }));
    const current = `${chapterAt(plan.chapters, loader.position)}`;
    settings.push(chooser("Chapter", choices, current, (i) => loader.seek(plan.chapters[Number(i)].start)));
  }
  if (plan.versions.length > 1) {
    settings.push(chooser("Version", plan.versions, plan.version, (version) => player.chooseVersion(version)));
  }
  return [...settings, make("p", { className: "hint" }, [methods[plan.method], ...plan.reasons].join(" "))];
}
