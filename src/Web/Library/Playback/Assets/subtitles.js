// Shows one of an item's subtitles: text through the browser, styled text through libass, and pictures burnt in by the server.
import { make } from "./elements.js";
import { recall, remember } from "./stored.js";

/** @typedef {import("./plans.js").Subtitle} Subtitle */

const fallbackFont = { family: "liberation sans", url: "/assets/jassub-default.woff2" };

// A proxy may give up before a large film has been read for its subtitles. The server reads on, so asking again helps.
const gatewayStatuses = [502, 504];

/**
 * @param {string} url
 * @param {AbortSignal} signal
 * @returns {Promise<string>}
 */
async function fetchText(url, signal) {
  const answer = await fetch(url, { signal });
  if (gatewayStatuses.includes(answer.status)) {
    await new Promise((resume) => setTimeout(resume, 3000));
    return fetchText(url, signal);
  }
  if (!answer.ok) {
    throw new Error((await answer.json().catch(() => null))?.detail ?? "Their file is gone or damaged.");
  }
  return answer.text();
}

/**
 * A font for which Lada answers with an error is left out, and the fallback takes its place.
 * @param {string[]} urls
 * @param {AbortSignal} signal
 */
async function fetchFonts(urls, signal) {
  const answers = await Promise.all(urls.map((url) => fetch(url, { signal })));
  const contents = await Promise.all(answers.filter((answer) => answer.ok).map((answer) => answer.arrayBuffer()));
  return contents.map((content) => new Uint8Array(content));
}

/**
 * @param {HTMLTrackElement} element
 * @param {number} seconds
 */
function delayCues(element, seconds) {
  for (const cue of [...(element.track.cues ?? [])].reverse()) {
    cue.endTime += seconds;
    cue.startTime += seconds;
  }
}

export class Subtitles {
  /** @type {Subtitle | null} */
  shown = null;

  #video;
  #loader;
  #toast;
  #life = new AbortController();

  /**
   * @param {HTMLVideoElement} video
   * @param {import("./media-loader.js").MediaLoader} loader
   * @param {import("./toast.js").Toast} toast
   */
  constructor(video, loader, toast) {
    this.#video = video;
    this.#loader = loader;
    this.#toast = toast;
  }

  get #offered() {
    return this.#loader.plan?.subtitles ?? [];
  }

  /** Those in the language that the viewer chose last; or else those that translate what is foreign in the film; or else the file's own. */
  showUsual() {
    const plan = this.#loader.plan;
    const wanted = recall("subtitles");
    const spoken = plan?.audioTracks.find((track) => track.id === `${plan.audio}`)?.language;
    const chosen = this.#offered.find((one) => (one.language ?? "unknown") === wanted && !one.forced);
    const forced = this.#offered.find((one) => one.forced && (one.language ?? spoken) === spoken);
    const byDefault = wanted === null ? this.#offered.find((one) => one.default && one.burn === null) : undefined;
    this.#show(chosen ?? forced ?? byDefault ?? null);
  }

  /** @param {string} label That of none turns them off. */
  choose(label) {
    const subtitle = this.#offered.find((one) => one.label === label) ?? null;
    remember("subtitles", subtitle ? (subtitle.language ?? "unknown") : "off");
    this.#show(subtitle);
  }

  /** Goes through all of them, and then to none. */
  chooseNext() {
    const place = this.#offered.findIndex((one) => one.label === this.shown?.label);
    this.choose(this.#offered[place + 1]?.label ?? "");
    this.#toast.show(`Subtitles: ${this.shown?.label ?? "off"}`);
  }

  clear() {
    this.#life.abort();
    this.#life = new AbortController();
    this.shown = null;
  }

  /** @param {Subtitle | null} subtitle */
  #show(subtitle) {
    this.clear();
    this.shown = subtitle;
    const burn = `${subtitle?.burn ?? ""}`;
    if (burn !== (this.#loader.wishes.burn ?? "")) {
      void this.#loader.reopen({ burn, version: this.#loader.plan?.version });
    }
    if (subtitle && subtitle.burn === null) {
      void this.#showText(subtitle, this.#life.signal);
    }
  }

  /**
   * @param {Subtitle} subtitle
   * @param {AbortSignal} signal
   */
  async #showText(subtitle, signal) {
    const slow = setTimeout(() => this.#toast.show("The subtitles are being read from the film…"), 2000);
    try {
      if (subtitle.styled && "WebAssembly" in window) {
        await this.#drawStyled(subtitle, await fetchText(subtitle.styled, signal), signal);
      } else {
        await this.#addTracks(subtitle, signal);
      }
    } catch (failure) {
      if (!signal.aborted) {
        const reason = failure instanceof TypeError ? "Lada does not answer." : Object(failure).message;
        this.#toast.show(`The subtitles cannot be shown. ${reason}`);
      }
    } finally {
      clearTimeout(slow);
    }
  }

  /**
   * @param {Subtitle} subtitle
   * @param {AbortSignal} signal
   */
  async #addTracks(subtitle, signal) {
    for (const { url, start } of subtitle.texts) {
      const src = URL.createObjectURL(new Blob([await fetchText(url, signal)], { type: "text/vtt" }));
      const element = make("track", { kind: "subtitles", label: subtitle.label, srclang: subtitle.language ?? "und", src });
      element.addEventListener("load", () => delayCues(element, start));
      signal.addEventListener("abort", () => {
        element.track.mode = "disabled";
        element.remove();
        URL.revokeObjectURL(src);
      });
      this.#video.append(element);
      element.track.mode = "showing";
    }
  }

  /**
   * @param {Subtitle} subtitle
   * @param {string} text
   * @param {AbortSignal} signal
   */
  async #drawStyled(subtitle, text, signal) {
    const { default: Jassub } = await import("./jassub.es.js");

    // It would fetch them itself, but does not draw a paused film again when they arrive.
    const fonts = await fetchFonts([fallbackFont.url, ...(this.#loader.plan?.fonts ?? [])], signal);
    signal.throwIfAborted();
    const renderer = new Jassub({
      video: this.#video,
      subContent: text,
      fonts,
      workerUrl: "/assets/jassub-worker.js",
      wasmUrl: "/assets/jassub-worker.wasm",
      availableFonts: {},
      fallbackFont: fallbackFont.family,
      useLocalFonts: false,
    });
    signal.addEventListener("abort", () => renderer.destroy());

    // It draws only along with a new frame, which a paused film needs a seek for.
    renderer.addEventListener("ready", () => {
      if (this.#video.paused && this.#video.readyState > 0) {
        this.#loader.seek(this.#loader.position + 0.001);
      }
    });

    // Without their styles they are still better than none.
    renderer.addEventListener("error", () => {
      if (!signal.aborted) {
        this.#show({ ...subtitle, styled: null });
      }
    }, { once: true });
  }
}
