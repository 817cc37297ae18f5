// The player of every section. The server writes its markup, and says in its data attributes what it plays.
import { part } from "./elements.js";
import { showOnLockScreen } from "./lock-screen.js";
import { MediaLoader } from "./media-loader.js";
import { followInput } from "./player-input.js";
import { followLinks, storeRate } from "./player-links.js";
import { listSettings } from "./player-settings.js";
import { ProgressReporter, takeLocalPosition } from "./progress.js";
import { SeekBar } from "./seek-bar.js";
import { skipSponsors } from "./sponsors.js";
import { recall, remember } from "./stored.js";
import { Subtitles } from "./subtitles.js";
import { chapterAt, formatTime } from "./times.js";
import { Toast } from "./toast.js";
import { UpNext } from "./up-next.js";

export class Player extends HTMLElement {
  video = /** @type {HTMLVideoElement} */ (part(this, "video"));
  toast = new Toast();
  loader = new MediaLoader(this.video, { onPlan: (plan) => this.#onPlan(plan), onTrouble: (trouble) => this.#showTrouble(trouble) });
  subtitles = new Subtitles(this.video, this.loader, this.toast);
  upNext = new UpNext(this);
  /** @type {string | null} The language that the viewer has switched to. It holds for what plays next. */
  chosenLanguage = null;

  #seekBar = new SeekBar(this.video, this.loader);
  #life = new AbortController();
  /** @type {ProgressReporter | null} */
  #reporter = null;
  /** @type {string | null} The version that has been set up. */
  #version = null;
  #hasPlayed = false;

  get hasOpenSettings() {
    return !part(this, ".settings").hidden;
  }

  connectedCallback() {
    const signal = this.#life.signal;
    part(this, ".controls").prepend(this.#seekBar.element);
    part(this, ".view").append(this.toast.element);
    for (const type of ["play", "pause", "timeupdate", "progress", "waiting", "playing", "canplay", "seeking", "seeked", "volumechange"]) {
      this.video.addEventListener(type, () => this.draw());
    }
    this.video.addEventListener("playing", () => this.#onPlaying());
    this.addEventListener("change", () => this.draw());
    this.#connectVolume();
    followInput(this, signal);
    followLinks(this, signal);
    skipSponsors(this.video, this.loader, this.toast, () => !document.querySelector("#skipping input:not(:checked)"));
    showOnLockScreen(this.video, this.loader, () => ({
      title: this.dataset.title ?? "",
      artist: this.dataset.within ?? "",
      album: "",
      cover: this.dataset.poster ?? "",
      previous: null,
      next: this.dataset.next ? () => void this.upNext.go() : null,
    }));
    addEventListener("pagehide", () => this.loader.close(), { signal });
    addEventListener("pageshow", (event) => event.persisted && this.#open(), { signal });
    this.#open();
    if (location.hash === "#play") {
      history.replaceState(history.state, "", location.pathname + location.search);
      this.start();
    }
  }

  disconnectedCallback() {
    this.#life.abort();
    this.#reporter?.stop();
    this.upNext.cancel();
    this.subtitles.clear();
    this.loader.close();
  }

  /** Plays, where the viewer sees it and can use its keys. */
  start() {
    this.loader.play();
    requestAnimationFrame(() => {
      this.scrollIntoView({ block: "nearest" });
      part(this, ".frame").focus({ preventScroll: true });
    });
  }

  /**
   * Plays what another page's player was to play.
   * @param {HTMLElement} twin
   */
  takeOver(twin) {
    const rate = this.video.playbackRate;
    Object.keys(this.dataset).forEach((name) => delete this.dataset[name]);
    Object.assign(this.dataset, { rate: `${rate}` }, { ...twin.dataset });
    this.video.poster = this.dataset.poster ?? "";
    this.video.ariaLabel = this.dataset.title ?? "";
    this.#open();
    this.loader.play();
  }

  /** @param {number} rate */
  setRate(rate) {
    this.video.defaultPlaybackRate = rate;
    this.video.playbackRate = rate;
    storeRate(rate);
  }

  /** @param {string} version Another file of the same work goes on at the same place, and another title of a disc starts afresh. */
  chooseVersion(version) {
    const isTitle = version.startsWith("title");
    this.#stopReporting();
    void this.loader.open(this.dataset.item ?? "", { quality: this.loader.wishes.quality, version }, isTitle ? 0 : this.loader.position);
  }

  toggleSettings() {
    const panel = part(this, ".settings");
    const button = part(this, "[data-do=settings]");
    panel.hidden = !panel.hidden;
    panel.replaceChildren(...(panel.hidden ? [] : listSettings(this)));
    button.ariaExpanded = `${!panel.hidden}`;
    (panel.querySelector("select") ?? button).focus();
  }

  draw() {
    const { loader, video } = this;
    const chapters = loader.plan?.chapters ?? [];
    const isStuck = this.classList.contains("failed");
    this.classList.toggle("playing", loader.isMeantToPlay);
    this.classList.toggle("muted", video.muted || video.volume === 0);
    part(this, ".spinner").hidden = !loader.isMeantToPlay || isStuck || (video.readyState > video.HAVE_CURRENT_DATA && !video.seeking);
    part(this, ".buttons [data-do=play]").ariaLabel = loader.isMeantToPlay ? "Pause" : "Play";
    part(this, "[data-do=mute]").ariaPressed = `${video.muted}`;
    part(this, "[data-do=subtitles]").ariaPressed = `${this.subtitles.shown !== null}`;
    part(this, "[data-do=subtitles]").hidden = !loader.plan?.subtitles.length;
    part(this, "[data-do=popOut]").hidden = !loader.plan?.hasPicture || !document.pictureInPictureEnabled;
    part(this, ".clock").textContent = loader.plan ? `${formatTime(loader.position)} / ${formatTime(loader.duration)}` : "";
    part(this, ".chapter").textContent = chapters[chapterAt(chapters, loader.position)]?.title ?? "";
    this.#seekBar.draw();
  }

  #open() {
    const { item = "", version, language, start, position, rate } = this.dataset;
    const stored = Number(position) || takeLocalPosition(item);
    const wishes = { version, audiolanguage: this.chosenLanguage ?? language, quality: recall("quality") ?? undefined };
    this.#stopReporting();
    this.subtitles.clear();
    this.#version = null;
    this.#hasPlayed = false;
    this.video.defaultPlaybackRate = Number(rate ?? 1);
    this.video.playbackRate = Number(rate ?? 1);
    part(this, ".buttons [data-do=next]").hidden = !this.dataset.next;
    document.getElementById("skipping")?.removeAttribute("hidden");
    this.#showTrouble(null);

    // A disc's further titles have no position of their own.
    void this.loader.open(item, wishes, Number(start ?? (version?.startsWith("title") ? 0 : stored)));
    this.draw();
  }

  #stopReporting() {
    this.#reporter?.stop();
    this.#reporter = null;
  }

  /** @param {import("./plans.js").Plan} plan */
  #onPlan(plan) {
    this.dataset.method = plan.method;
    this.#seekBar.reset();
    if (plan.keepsProgress && !this.#reporter) {
      const stored = this.dataset.start === undefined && this.#version === null ? Number(this.dataset.position) : null;
      this.#reporter = new ProgressReporter(this.video, this.loader, plan.item, stored, {
        onMoved: (position) => this.#catchUp(position),
        onNotSaved: (reason) => this.toast.show(reason),
      });
    }
    if (plan.version !== this.#version) {
      this.#version = plan.version;
      this.#showTrouble(null);
      this.subtitles.showUsual();
    }
    if (this.hasOpenSettings) {
      this.#redrawSettings();
    }
    this.draw();
  }

  #redrawSettings() {
    const panel = part(this, ".settings");
    const focused = panel.querySelector("select:focus")?.getAttribute("name");
    panel.replaceChildren(...listSettings(this));
    panel.querySelectorAll("select").forEach((list) => list.name === focused && list.focus());
  }

  #onPlaying() {
    const isAtStored = Math.abs(this.loader.position - Number(this.dataset.position)) < 1;
    const isResumed = !this.#hasPlayed && this.dataset.start === undefined && isAtStored;
    this.#hasPlayed = true;
    if (isResumed && Number(this.dataset.position) > 0) {
      this.toast.show(`Resumed at ${formatTime(this.loader.position)}`, { label: "Start over", run: () => this.loader.seek(0) });
    }
  }

  /** @param {number} position Where another player has got to. */
  #catchUp(position) {
    const before = this.loader.position;
    this.#hasPlayed = true;
    this.loader.seek(position);
    this.toast.show(`Moved to ${formatTime(position)}, where you stopped elsewhere`,
      { label: "Undo", run: () => this.loader.seek(before) });
  }

  /** @param {import("./media-loader.js").Trouble | null} trouble */
  #showTrouble(trouble) {
    const text = trouble?.text ?? this.loader.plan?.warnings.join(" ") ?? "";
    const warning = part(this, ".warning");
    part(warning, "span").textContent = text;
    part(warning, "button").hidden = !trouble?.isLasting;
    warning.hidden = text === "";
    this.classList.toggle("failed", trouble?.isLasting === true);
    this.draw();
  }

  #connectVolume() {
    const slider = /** @type {HTMLInputElement} */ (part(this, ".volume"));

    // A film never starts in silence because of an earlier one.
    this.video.volume = Math.min(1, Number(recall("volume")) || 1);
    slider.value = `${this.video.volume}`;
    slider.addEventListener("input", () => {
      this.video.volume = slider.valueAsNumber;
      this.video.muted = false;
    });
    this.video.addEventListener("volumechange", () => {
      slider.value = `${this.video.muted ? 0 : this.video.volume}`;
      remember("volume", `${this.video.volume}`);
    });
  }
}

customElements.define("lada-player", Player);
