// The bar at the foot of the pages, which plays music and podcasts while the viewer browses.
import { call } from "./api.js";
import { BarView } from "./bar-view.js";
import { clicked, make, part } from "./elements.js";
import { showOnLockScreen } from "./lock-screen.js";
import { MediaLoader } from "./media-loader.js";
import { browseInPlace } from "./navigation.js";
import { fetchPlan } from "./plans.js";
import { ProgressReporter, takeLocalPosition } from "./progress.js";
import { Queue, shuffled } from "./queue.js";
import { SeekBar } from "./seek-bar.js";
import { SleepTimer } from "./sleep-timer.js";
import { skipSponsors } from "./sponsors.js";
import { recall, remember } from "./stored.js";
import { Toast } from "./toast.js";

/** @typedef {import("./queue.js").Sound} Sound */

// After this many files in a row that cannot be played, the fault is likely their disk's, and the rest of the queue is left alone.
const mostSkipped = 2;
const skipMilliseconds = 4000;
const spokenStepSeconds = 15;

/** @param {Element} row */
const soundOf = (row) => /** @type {Sound} */ (JSON.parse(row.getAttribute("data-sound") ?? ""));

/**
 * The sounds on all pages of the list that is shown.
 * @returns {Promise<Sound[]>}
 */
async function soundsOfPage() {
  const address = document.querySelector("main [data-sounds]")?.getAttribute("data-sounds");
  return address ? call("GET", address) : [...document.querySelectorAll("main [data-sound]")].map(soundOf);
}

/**
 * A cue sheet's track is played from its own file, which loses nothing. Asking for that file ahead has it cut in time.
 * @param {Sound} sound
 * @returns {Promise<import("./plans.js").Plan>}
 */
async function planOf(sound) {
  const plan = await fetchPlan(sound.item);
  if (!sound.cutDuration) {
    return plan;
  }
  await fetch(sound.url, { method: "HEAD" }).catch(() => undefined);
  return { ...plan, method: "file", url: sound.url, duration: sound.cutDuration, reasons: [], chapters: [] };
}

export class Bar {
  queue = Queue.load();
  toast = new Toast();

  #view;
  #seekBar;
  /** @type {ProgressReporter | null} */
  #reporter = null;
  /** @type {{ item: string, plan: Promise<import("./plans.js").Plan> } | null} The next one's plan, so that it follows without a gap. */
  #ahead = null;
  #skipped = 0;
  #skipTimer = 0;
  #loads = 0;

  /** @param {HTMLAudioElement} audio */
  constructor(audio) {
    this.audio = audio;
    this.loader = new MediaLoader(audio, { onPlan: () => this.#onPlan(), onTrouble: (trouble) => this.#onTrouble(trouble) });
    this.sleepTimer = new SleepTimer(audio, () => this.loader.pause());
    this.#seekBar = new SeekBar(audio, this.loader);
    this.#view = new BarView(this, this.#seekBar.element);
    audio.preload = "none";
    audio.volume = Math.min(1, Number(recall("sound-volume")) || 1);

    const sheet = make("link", { rel: "stylesheet", href: part(document, "script[data-bar]").dataset.bar });
    sheet.toggleAttribute("data-lasting");
    document.head.append(sheet);
    document.body.append(this.#view.element);
    this.#listen();
    browseInPlace(() => this.queue.current !== undefined, (reason) => this.toast.show(reason));
    void this.#load(this.queue.second);
  }

  /** @param {HTMLElement} pressed A button or a link of the page, whose data-queue says what it does. */
  async press(pressed) {
    const row = pressed.closest("[data-sound]");
    const action = pressed.dataset.queue;
    const sounds = row && action !== "playOn" ? [soundOf(row)] : await soundsOfPage().catch(() => null);
    if (!sounds?.length) {
      this.#tellBeside(pressed, "The list could not be loaded. Reload the page and try again.");
    } else if (action === "add") {
      this.#add(sounds);
    } else if (row && action === "play") {
      this.#playNow(sounds[0], pressed.dataset.start === undefined ? null : Number(pressed.dataset.start));
    } else {
      this.queue.sounds = action === "shuffle" ? shuffled(sounds) : sounds;
      this.#play(row ? Math.max(0, sounds.findIndex((sound) => sound.item === soundOf(row).item)) : 0);
    }
  }

  /** @param {number} rate It holds for all that is spoken. */
  setRate(rate) {
    remember("rate", `${rate}`);
    this.#applyRate();
  }

  /** @param {number} volume */
  setVolume(volume) {
    this.audio.volume = volume;
    remember("sound-volume", `${volume}`);
  }

  #listen() {
    const { audio, loader } = this;
    for (const type of ["play", "pause", "timeupdate", "progress"]) {
      audio.addEventListener(type, () => this.#view.drawState());
    }
    audio.addEventListener("playing", () => (this.#skipped = 0));
    audio.addEventListener("play", () => (this.queue.hasEnded = false));
    audio.addEventListener("ended", () => this.#onEnded());
    skipSponsors(audio, loader, this.toast);
    showOnLockScreen(audio, loader, () => ({
      .../** @type {Sound} */ (this.queue.current),
      previous: () => this.#goBack(),
      next: () => this.#play(this.queue.place + 1),
    }));
    this.#view.element.addEventListener("click", (click) => {
      const pressed = clicked(click, "[data-do]");
      if (pressed) {
        this.#act(pressed.dataset.do ?? "", Number(pressed.closest("li")?.dataset.place));
      }
    });
    document.addEventListener("lada-page", () => this.#view.setOpen(false));
    addEventListener("pagehide", () => this.#save());
  }

  /**
   * @param {string} action
   * @param {number} place That of the row in the queue, for the buttons there.
   */
  #act(action, place) {
    const { loader, queue } = this;
    /** @type {Record<string, () => void>} */
    const actions = {
      play: () => (loader.isMeantToPlay ? loader.pause() : loader.play()),
      previous: () => this.#goBack(),
      next: () => this.#play(queue.place + 1),
      more: () => this.#togglePanel(),
      sleep: () => this.#togglePanel(),
      favorite: () => void this.#toggleFavorite(),
      jump: () => this.#play(place),
      up: () => queue.moveUp(place),
      remove: () => this.#remove(place),
      clear: () => this.#clear(),
    };
    actions[action]();
    this.#save();
    this.#view.draw();
  }

  /** @param {Sound[]} sounds */
  #add(sounds) {
    const startsNow = !this.queue.current || this.queue.hasEnded;
    const first = this.queue.sounds.length;
    this.queue.sounds = this.queue.sounds.concat(sounds);
    this.toast.show(`Added ${sounds.length === 1 ? `“${sounds[0].title}”` : sounds.length} to the queue`);
    if (startsNow) {
      this.#play(first);
    }
    this.#save();
    this.#view.draw();
  }

  /**
   * It goes before the rest of the queue, which stays.
   * @param {Sound} sound
   * @param {number | null} start Null resumes.
   */
  #playNow(sound, start) {
    const queue = this.queue;
    if (queue.current?.item === sound.item && !queue.hasEnded) {
      this.loader.seek(start ?? this.loader.position);
      this.loader.play();
      return;
    }

    let place = queue.sounds.findIndex((queued) => queued.item === sound.item);
    if (place < 0) {
      place = queue.current ? queue.place + 1 : 0;
      queue.sounds.splice(place, 0, sound);
    }
    this.#play(place, start);
  }

  /**
   * @param {number} place
   * @param {number | null} start Null resumes what is spoken, and plays a track from its beginning.
   */
  #play(place, start = null) {
    if (this.queue.goTo(place)) {
      void this.#load(start);
      this.loader.play();
    }
  }

  #goBack() {
    if (this.queue.current?.isSpoken && this.loader.position > 3) {
      this.loader.seek(this.loader.position - spokenStepSeconds);
    } else {
      this.#play(this.loader.position > 3 ? this.queue.place : Math.max(0, this.queue.place - 1));
    }
  }

  /** @param {number | null} start */
  async #load(start) {
    const sound = this.queue.current;
    const load = ++this.#loads;
    const wasMeantToPlay = this.loader.isMeantToPlay;
    clearTimeout(this.#skipTimer);
    this.#reporter?.stop();
    this.#reporter = null;
    this.loader.close();
    this.loader.isMeantToPlay = wasMeantToPlay && sound !== undefined;
    this.#seekBar.reset();
    this.#view.showTrouble(null);
    this.#view.draw();
    this.queue.save();
    if (!sound) {
      return;
    }

    this.#applyRate();
    const planning = this.#ahead?.item === sound.item ? this.#ahead.plan : undefined;
    const stored = sound.isSpoken ? await this.#fetchPosition(sound) : null;
    if (load !== this.#loads) {
      return;
    }
    if (sound.isSpoken) {
      this.#reporter = new ProgressReporter(this.audio, this.loader, sound.item, stored, {
        onMoved: (position) => this.loader.seek(position),
        onNotSaved: (reason) => this.toast.show(reason),
      });
    }

    // After a reload, another device may have gone on meanwhile.
    const isRestored = load === 1;
    const position = (isRestored ? stored || start : (start ?? stored)) ?? 0;
    await this.loader.open(sound.item, {}, position, planning ?? planOf(sound));
  }

  /** @param {Sound} sound */
  async #fetchPosition(sound) {
    const state = await call("GET", `/api/items/${sound.item}`).catch(() => null);
    return Number(state?.position ?? 0) || takeLocalPosition(sound.localKey ?? "");
  }

  #applyRate() {
    const rate = this.queue.current?.isSpoken ? Number(recall("rate")) || 1 : 1;
    this.audio.defaultPlaybackRate = rate;
    this.audio.playbackRate = rate;
  }

  #onPlan() {
    const next = this.queue.next;
    this.#ahead = next ? { item: next.item, plan: planOf(next) } : null;
    this.#ahead?.plan.catch(() => (this.#ahead = null));
    this.#seekBar.reset();
    this.#view.draw();
    this.#showFavorite();
  }

  #onEnded() {
    const { loader, queue } = this;
    if (queue.current && !queue.current.isSpoken) {
      // A track keeps no position, and counts as played only here.
      call("PUT", `/api/items/${queue.current.item}/progress`, { position: loader.duration, duration: loader.duration })
        .catch(() => undefined);
    }

    const sleeps = this.sleepTimer.stopsHere();
    if (!queue.next) {
      queue.hasEnded = true;
      this.#save();
    } else if (!sleeps) {
      this.#play(queue.place + 1);
    } else if (queue.goTo(queue.place + 1)) {
      void this.#load(null);
    }
  }

  /** @param {import("./media-loader.js").Trouble | null} trouble */
  #onTrouble(trouble) {
    this.#view.showTrouble(trouble?.text ?? null);
    if (!trouble?.isLasting) {
      return;
    }

    const title = this.queue.current?.title;
    if (!this.loader.isMeantToPlay || !this.queue.next || this.#skipped === mostSkipped) {
      this.#skipped = 0;
      this.loader.pause();
      this.#view.drawState();
      return;
    }
    this.#skipped++;
    clearTimeout(this.#skipTimer);
    this.#skipTimer = setTimeout(() => {
      this.toast.show(`Skipped “${title}”, which cannot be played`);
      this.#play(this.queue.place + 1);
    }, skipMilliseconds);
  }

  /** @param {number} place */
  #remove(place) {
    const wasCurrent = place === this.queue.place;
    this.queue.remove(place);
    if (wasCurrent) {
      void this.#load(null);
    }
  }

  #clear() {
    Object.assign(this.queue, new Queue());
    this.sleepTimer.set("");
    this.#view.setOpen(false);
    void this.#load(null);
  }

  #togglePanel() {
    this.#view.setOpen(!this.#view.isOpen);
    this.#showFavorite();
  }

  #showFavorite() {
    if (this.#view.isOpen) {
      call("GET", `/api/items/${this.queue.current?.item}`).then((item) => this.#view.showFavorite(item.favorite), () => undefined);
    }
  }

  async #toggleFavorite() {
    const wanted = !this.#view.isFavorite;
    try {
      await call(wanted ? "PUT" : "DELETE", `/api/items/${this.queue.current?.item}/favorite`);
      this.#view.showFavorite(wanted);
    } catch {
      this.toast.show("That was not saved. Reload the page and try again.");
    }
  }

  /**
   * For when the bar itself may be hidden.
   * @param {HTMLElement} pressed
   * @param {string} text
   */
  #tellBeside(pressed, text) {
    document.getElementById("queue-fault")?.remove();
    pressed.parentElement?.append(make("span", { className: "trouble", id: "queue-fault", role: "alert" }, text));
  }

  #save() {
    this.queue.second = this.queue.hasEnded ? 0 : this.loader.position;
    this.queue.save();
  }
}
