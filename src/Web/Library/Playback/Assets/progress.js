// Tells the server where the viewer is, so that any device can go on from there.
import { Refusal, call } from "./api.js";
import { recall, remember } from "./stored.js";

const reportMilliseconds = 4000;

/**
 * The place at which this browser stopped while positions were not yet kept for the account. It is given only once.
 * @param {string} key
 */
export function takeLocalPosition(key) {
  const position = Number(recall(`at-${key}`));
  remember(`at-${key}`, null);
  return position;
}

export class ProgressReporter {
  #media;
  #loader;
  #item;
  #listener;
  #life = new AbortController();
  /** @type {number | null} */
  #turn = null;
  /** @type {number | null} */
  #stored;
  /** @type {number | null} The position that is waiting to be sent. */
  #unsent = null;
  #isStale = false;
  #isSending = false;

  /**
   * @param {HTMLMediaElement} media
   * @param {import("./media-loader.js").MediaLoader} loader
   * @param {string} item
   * @param {number | null} stored The position that the server had when the page was made. Null never moves the first play.
   * @param {{ onMoved(position: number): void, onNotSaved(reason: string): void }} listener
   */
  constructor(media, loader, item, stored, listener) {
    this.#media = media;
    this.#loader = loader;
    this.#item = item;
    this.#stored = stored;
    this.#listener = listener;

    const signal = this.#life.signal;
    media.addEventListener("play", () => void this.#begin(), { signal });
    media.addEventListener("timeupdate", () => this.#note(), { signal });
    for (const type of ["pause", "seeked", "ended"]) {
      media.addEventListener(type, () => this.#report(), { signal });
    }
    document.addEventListener("visibilitychange", () => void this.#send(), { signal });
    addEventListener("pagehide", () => this.#sendLast(), { signal });
    const timer = setInterval(() => void this.#send(), reportMilliseconds);
    signal.addEventListener("abort", () => clearInterval(timer));
    if (!media.paused) {
      void this.#begin();
    }
  }

  /** Sends what is left to send. */
  stop() {
    this.#life.abort();
    this.#sendLast();
  }

  #sendLast() {
    if (!this.#media.paused || this.#media.seeking) {
      this.#note();
    }
    void this.#send(true);
  }

  // Pressing Play takes the item over from any other player, and catches up with where that one has got to.
  async #begin() {
    /** @type {{ turn: number, position: number } | null} */
    const begun = await call("POST", `/api/items/${this.#item}/turns`).catch(() => null);
    if (!begun) {
      return;
    }

    const isFirst = this.#turn === null;
    const hasMoved = isFirst ? this.#stored !== null && begun.position !== this.#stored : begun.turn !== Number(this.#turn) + 1;
    this.#turn = begun.turn;
    this.#isStale = false;
    if (this.#life.signal.aborted) {
      await this.#send(true);
    } else if (hasMoved && begun.position > 0 && Math.abs(begun.position - this.#loader.position) > 2) {
      this.#unsent = null;
      this.#listener.onMoved(begun.position);
    }
  }

  // Only a place that has been played to counts, so a page that is merely opened or left open reports nothing.
  #note() {
    if (this.#media.readyState > 0 && this.#media.played.length > 0) {
      this.#unsent = this.#loader.isFinished ? this.#loader.duration : this.#media.currentTime;
    }
  }

  #report() {
    this.#note();
    void this.#send();
  }

  /** @param {boolean} isLast It cannot wait for a report that is under way. */
  async #send(isLast = false) {
    const position = this.#unsent;
    if (position === null || this.#isStale || (this.#isSending && !isLast)) {
      return;
    }
    if (this.#turn === null) {
      if (!this.#media.paused && !isLast) {
        await this.#begin();
      }
      return;
    }

    const turn = this.#turn;
    this.#isSending = true;
    this.#unsent = null;
    try {
      await call("PUT", `/api/items/${this.#item}/progress`, { position, turn, duration: this.#loader.duration });
    } catch (failure) {
      this.#onFailure(failure, position, turn);
      return;
    } finally {
      this.#isSending = false;
    }
    if (this.#media.paused) {
      await this.#send();
    }
  }

  /**
   * @param {unknown} failure
   * @param {number} position
   * @param {number} turn
   */
  #onFailure(failure, position, turn) {
    if (!(failure instanceof Refusal && failure.isLasting) || turn !== this.#turn) {
      this.#unsent ??= position;
      return;
    }

    this.#isStale = true;
    if (!this.#life.signal.aborted && !this.#media.paused) {
      this.#listener.onNotSaved(failure.status === 409
        ? "This has since been played elsewhere, so your place here is not saved. Pause and play to take over."
        : "Your place is not being saved. Reload the page.");
    }
  }
}
