// The bar that shows and moves the position, with chapters, sponsors and a preview.
import { make } from "./elements.js";
import { chapterAt, formatTime } from "./times.js";

const keyStepSeconds = 5;

export class SeekBar {
  #loader;
  #media;
  #slider = make("input", { type: "range", min: "0", max: "0", step: "any", value: "0", ariaLabel: "Position" });
  #loaded = make("div", { className: "loaded" });
  #played = make("div", { className: "played" });
  #marks = make("div", { className: "marks" });
  #picture = make("img", { alt: "", hidden: true });
  #caption = make("span");
  #preview = make("div", { className: "preview", hidden: true }, this.#picture, this.#caption);
  #isDragged = false;
  #wantedPicture = "";

  element = make("div", { className: "seek" },
    this.#preview, make("div", { className: "line" }, this.#loaded, this.#played, this.#marks), this.#slider);

  /**
   * @param {HTMLMediaElement} media
   * @param {import("./media-loader.js").MediaLoader} loader
   */
  constructor(media, loader) {
    this.#media = media;
    this.#loader = loader;
    for (const type of ["timeupdate", "progress", "seeking", "emptied"]) {
      media.addEventListener(type, () => this.draw());
    }

    // Each seek may start an ffmpeg, so dragging only shows the preview.
    const slider = this.#slider;
    slider.addEventListener("input", () => {
      this.#isDragged = true;
      this.#showPreview(slider.valueAsNumber);
      this.draw();
    });
    slider.addEventListener("change", () => {
      this.#isDragged = false;
      this.#preview.hidden = !slider.matches(":hover") || matchMedia("(hover: none)").matches;
      this.#seek(slider.valueAsNumber);
    });
    slider.addEventListener("keydown", (event) => this.#onKey(event));
    slider.addEventListener("pointermove", (event) => {
      if (!this.#isDragged) {
        this.#showPreview((event.offsetX / slider.clientWidth) * loader.duration);
      }
    });
    slider.addEventListener("pointerleave", () => (this.#preview.hidden = true));
    this.#picture.addEventListener("load", () => this.#onPicture(true));
    this.#picture.addEventListener("error", () => this.#onPicture(false));
  }

  /** For a new plan. */
  reset() {
    const plan = this.#loader.plan;
    const chapters = (plan?.chapters ?? []).filter((chapter) => chapter.start > 0);
    this.#slider.max = `${this.#loader.duration}`;
    this.#picture.hidden = true;
    this.#marks.replaceChildren(
      ...(plan?.skips ?? []).map((skip) => this.#mark("sponsored", skip.start, skip.end)),
      ...chapters.map((chapter) => this.#mark("chapter-start", chapter.start, chapter.start)));
    this.draw();
  }

  draw() {
    const position = this.#isDragged ? this.#slider.valueAsNumber : this.#loader.position;
    const buffered = this.#media.buffered;
    let loadedUpTo = 0;
    for (let i = 0; i < buffered.length; i++) {
      if (buffered.start(i) <= position + 1) {
        loadedUpTo = buffered.end(i);
      }
    }

    this.#slider.value = `${position}`;
    this.#slider.ariaValueText = `${formatTime(position)} of ${formatTime(this.#loader.duration)}`;
    this.#played.style.width = this.#percentOf(position);
    this.#loaded.style.width = this.#percentOf(loadedUpTo);
  }

  /** @param {number} time */
  #seek(time) {
    this.#loader.seek(time);

    // An element with nothing loaded tells nobody of a seek.
    this.#media.dispatchEvent(new Event("progress"));
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const direction = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
    if (direction) {
      event.preventDefault();
      this.#seek(this.#loader.position + direction * keyStepSeconds);
    }
  }

  /** @param {number} seconds */
  #percentOf(seconds) {
    return `${Math.min(100, (100 * seconds) / (this.#loader.duration || Infinity))}%`;
  }

  /** @param {string} className @param {number} start @param {number} end */
  #mark(className, start, end) {
    const mark = make("span", { className });
    mark.style.left = this.#percentOf(start);
    mark.style.width = this.#percentOf(end - start);
    return mark;
  }

  /** @param {number} pointed */
  #showPreview(pointed) {
    const plan = this.#loader.plan;
    if (!plan) {
      return;
    }

    const time = Math.max(0, Math.min(pointed, plan.duration));
    const isSponsored = plan.skips.some((skip) => skip.start <= time && time < skip.end);
    const title = isSponsored ? "Sponsor" : plan.chapters[chapterAt(plan.chapters, time)]?.title;
    this.#caption.textContent = title ? `${formatTime(time)} · ${title}` : formatTime(time);
    this.#preview.hidden = false;
    this.#preview.style.setProperty("--at", this.#percentOf(time));
    if (plan.previews) {
      this.#wantedPicture = `${plan.previews}${Math.floor(time / plan.previewInterval) * plan.previewInterval}.jpg`;
      this.#askForPicture();
    }
  }

  // The server makes each picture when it is first asked for, so only one request is under way at a time.
  #askForPicture() {
    if (this.#picture.complete && this.#picture.getAttribute("src") !== this.#wantedPicture) {
      this.#picture.src = this.#wantedPicture;
    }
  }

  /** @param {boolean} isLoaded */
  #onPicture(isLoaded) {
    this.#picture.hidden = !isLoaded;
    this.#askForPicture();
  }
}
