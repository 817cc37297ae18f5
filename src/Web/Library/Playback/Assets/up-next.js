// Goes on to what follows an item, after a moment in which the viewer may stay.
import { part } from "./elements.js";
import { openInPlace } from "./navigation.js";

const countdownSeconds = 5;

export class UpNext {
  #player;
  #box;
  #timer = 0;

  /** @param {import("./player-element.js").Player} player */
  constructor(player) {
    this.#player = player;
    this.#box = part(player, ".up-next");
    player.video.addEventListener("ended", () => this.#offer());
    player.video.addEventListener("play", () => this.cancel());
  }

  cancel() {
    clearInterval(this.#timer);
    this.#box.hidden = true;
  }

  // The page is swapped around the player, which so keeps the full screen and its leave to make sound.
  async go() {
    const next = this.#player.dataset.next;
    this.cancel();
    if (!next) {
      return;
    }

    try {
      const twin = await openInPlace(next, { kept: this.#player });
      if (twin instanceof HTMLElement) {
        this.#player.takeOver(twin);
      } else {
        dispatchEvent(new Event("lada-play"));
      }
    } catch {
      this.#player.toast.show("Lada does not answer, so the next one could not be opened.",
        { label: "Try again", run: () => void this.go() });
    }
  }

  #offer() {
    if (!this.#player.dataset.next) {
      return;
    }
    if (document.hidden || !this.#player.loader.plan?.hasPicture) {
      void this.go();
      return;
    }

    let secondsLeft = countdownSeconds;
    const announce = () => (part(this.#box, ".hint").textContent = `Next in ${secondsLeft}`);
    part(this.#box, "strong").textContent = this.#player.dataset.nextTitle ?? "";
    this.cancel();
    this.#box.hidden = false;
    announce();
    this.#timer = setInterval(() => {
      secondsLeft--;
      announce();
      if (secondsLeft === 0) {
        void this.go();
      }
    }, 1000);
  }
}
