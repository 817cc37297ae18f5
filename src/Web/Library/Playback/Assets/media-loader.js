// Gets an item into a media element in the way that the server plans, and keeps it there through failures.
import { hasMediaSource } from "./abilities.js";
import { Refusal, call } from "./api.js";
import { DecodingFailure, loadLibrary, streamInto } from "./hls-stream.js";
import { fetchPlan } from "./plans.js";

const retryMilliseconds = 2000;
const mostMissingSeconds = 10;

// A connection that has died without a word makes the element wait for ever.
const longestWaitMilliseconds = 20_000;

/**
 * @typedef {object} Trouble
 * @property {string} text
 * @property {boolean} isLasting False while the loader keeps trying.
 */

/**
 * @typedef {object} LoaderListener
 * @property {(plan: import("./plans.js").Plan) => void} onPlan
 * @property {(trouble: Trouble | null) => void} onTrouble Null says that it is over.
 */

export class MediaLoader {
  /** @type {import("./plans.js").Plan | null} */
  plan = null;
  /** @type {import("./plans.js").Wishes} */
  wishes = {};
  /** True from Play until Pause or the end, also while nothing can be loaded. */
  isMeantToPlay = false;

  #media;
  #listener;
  #item = "";
  #start = 0;
  /** While this holds, the plan is still the one for the former wishes. */
  #isAwaitingPlan = false;
  #isAttached = false;
  #hasBegun = false;
  #hasTrouble = false;
  /** @type {ReturnType<typeof streamInto> | null} */
  #stream = null;
  /** It rises with each opening, so that the late answers of an earlier one are ignored. */
  #opening = 0;
  #timer = 0;

  /**
   * @param {HTMLMediaElement} media
   * @param {LoaderListener} listener
   */
  constructor(media, listener) {
    this.#media = media;
    this.#listener = listener;
    media.addEventListener("play", () => {
      this.isMeantToPlay = true;
      this.#hasBegun = true;
      void this.#attach();
    });
    media.addEventListener("pause", () => {
      // An element pauses by itself when it fails.
      if (!media.error) {
        this.isMeantToPlay = false;
      }
    });
    media.addEventListener("error", () => void this.#onElementFailure());
    media.addEventListener("ended", (event) => {
      if (this.#hasEndedEarly) {
        // It is not finished, so nothing may follow. The server finds out what is wrong when it converts the rest.
        event.stopImmediatePropagation();
        this.isMeantToPlay = true;
        this.#fail(new DecodingFailure());
      }
    });
    media.addEventListener("waiting", () => this.#watchWaiting());
    media.addEventListener("playing", () => {
      if (!this.#stream) {
        this.#noteRecovery();
      }
    });
  }

  /** In seconds. It also holds while nothing is loaded. */
  get position() {
    return this.#media.readyState > 0 ? this.#media.currentTime : this.#media.currentTime || this.#start;
  }

  get duration() {
    return this.plan?.duration ?? 0;
  }

  /** False for a film whose file stops long before the length that it states. */
  get isFinished() {
    return this.#media.ended && !this.#hasEndedEarly;
  }

  // The length of a sound file can be a mere estimate.
  get #hasEndedEarly() {
    return this.plan?.method === "file" && this.plan.hasPicture && this.#media.currentTime < this.duration - mostMissingSeconds;
  }

  /**
   * @param {string} item
   * @param {import("./plans.js").Wishes} wishes
   * @param {number} start In seconds.
   * @param {Promise<import("./plans.js").Plan>} [planning] If it has been asked for ahead.
   */
  async open(item, wishes, start, planning) {
    const isSameItem = item === this.#item;
    const formerRelease = this.plan?.release;
    this.#detach();
    const opening = this.#opening;
    this.#item = item;
    this.wishes = wishes;
    this.#isAwaitingPlan = true;
    this.seek(start);
    if (!isSameItem) {
      this.plan = null;
      this.#hasBegun = false;
      this.#noteRecovery();
    }

    try {
      const plan = await (planning ?? fetchPlan(item, wishes));
      if (opening !== this.#opening) {
        return;
      }
      this.plan = plan;
      this.#isAwaitingPlan = false;
      this.#release(formerRelease === plan.release ? null : formerRelease);
      this.#listener.onPlan(plan);
      await this.#attach();
    } catch (failure) {
      if (opening === this.#opening) {
        this.#fail(failure instanceof Error ? failure : new Error());
      }
    }
  }

  /**
   * Goes on from the same place with other choices, or with none tries again.
   * @param {import("./plans.js").Wishes} changes
   */
  reopen(changes = {}) {
    return this.open(this.#item, { ...this.wishes, ...changes }, this.position);
  }

  close() {
    this.#release(this.plan?.release);
    this.#detach();
    this.#item = "";
    this.plan = null;
    this.isMeantToPlay = false;
  }

  play() {
    this.isMeantToPlay = true;
    this.#media.play().catch((failure) => {
      // Where the browser allows no sound without a click, the player waits. It never plays muted instead.
      if (failure.name === "NotAllowedError") {
        this.isMeantToPlay = false;
        this.#media.dispatchEvent(new Event("pause"));
      }
    });
  }

  pause() {
    this.isMeantToPlay = false;
    this.#media.pause();
  }

  /** @param {number} seconds */
  seek(seconds) {
    this.#start = Math.max(0, Math.min(seconds, this.duration || Infinity));
    this.#media.currentTime = this.#start;

    // A file that is damaged in one place can be whole in another.
    if (this.#stream?.isStopped()) {
      this.#tryAgain();
    }
  }

  // Looking at a page starts no ffmpeg, so a stream waits for the first Play.
  async #attach() {
    const plan = this.#isAwaitingPlan ? null : this.plan;
    const opening = this.#opening;
    const library = plan && plan.method !== "file" && hasMediaSource ? await loadLibrary() : null;
    const isWanted = plan?.method === "file" || this.isMeantToPlay || this.#hasBegun;
    if (!plan || this.#isAttached || opening !== this.#opening || !isWanted) {
      return;
    }

    const start = this.position;
    const url = plan.method === "file" ? plan.url : `${plan.url}&t=${start.toFixed(3)}`;
    this.#isAttached = true;
    if (library) {
      const listener = { onFailure: (/** @type {Error} */ failure) => this.#fail(failure), onFlowing: () => this.#noteRecovery() };
      this.#stream = streamInto(library, this.#media, url, start, listener);
    } else {
      this.#media.src = url;
    }
    this.seek(start);
    if (this.isMeantToPlay) {
      this.play();
    } else {
      this.#noteRecovery();
    }
  }

  #detach() {
    this.#opening++;
    clearTimeout(this.#timer);
    if (this.#isAttached) {
      this.#isAttached = false;
      this.#stream?.close();
      this.#stream = null;
      this.#media.removeAttribute("src");
      this.#media.load();
    }
  }

  /** @param {string | null | undefined} address */
  #release(address) {
    if (address) {
      // The server also notices by itself, only later.
      call("DELETE", address).catch(() => undefined);
    }
  }

  #watchWaiting() {
    if (this.#stream || this.#hasTrouble) {
      return;
    }
    const position = this.position;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      if (this.isMeantToPlay && this.position === position) {
        this.#fail(new Error());
      }
    }, longestWaitMilliseconds);
  }

  // The element says the same of a file that it cannot fetch and of one that it cannot decode, so the server is asked.
  async #onElementFailure() {
    const opening = this.#opening;
    const isNetwork = this.#media.error?.code === MediaError.MEDIA_ERR_NETWORK;
    const address = this.#stream ? "/healthz" : this.#media.src;
    const isThere = !isNetwork && (await fetch(address, { method: "HEAD" }).then((answer) => answer.ok, () => false));
    if (this.#isAttached && opening === this.#opening) {
      this.#fail(isThere ? new DecodingFailure() : new Error());
    }
  }

  /** @param {Error} failure */
  #fail(failure) {
    const isAboutCopy = failure instanceof DecodingFailure || (failure instanceof Refusal && failure.status === 422 && this.#isAttached);
    if (isAboutCopy && !this.wishes.convert) {
      void this.reopen({ convert: "1" });
    } else if (failure instanceof Refusal && failure.status === 409) {
      void this.reopen();
    } else if (failure instanceof DecodingFailure) {
      this.#report({ text: "This browser cannot play it, even converted to H.264 and AAC. Play it in VLC.", isLasting: true });
    } else if (failure instanceof Refusal && failure.isLasting) {
      this.#report({ text: failure.message, isLasting: true });
    } else {
      const reason = failure instanceof Refusal ? failure.message : "Lada does not answer.";
      this.#report({ text: `${reason} Your place is kept, and the player keeps trying.`, isLasting: false });
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => this.#tryAgain(), retryMilliseconds);
    }
  }

  #tryAgain() {
    clearTimeout(this.#timer);
    if (!this.#stream?.carryOn()) {
      void this.reopen();
    }
  }

  /** @param {Trouble} trouble */
  #report(trouble) {
    this.#hasTrouble = true;
    this.#listener.onTrouble(trouble);
  }

  #noteRecovery() {
    if (this.#hasTrouble) {
      this.#hasTrouble = false;
      this.#listener.onTrouble(null);
    }
  }
}
