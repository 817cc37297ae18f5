// Stops the sound after a while, or at the end of what is playing.

const fadeSeconds = 10;
const atEnd = "end";

export const sleepChoices = [
  { id: "", label: "Off" },
  ...[5, 15, 30, 45, 60, 90].map((minutes) => ({ id: `${minutes}`, label: `In ${minutes} minutes` })),
  { id: atEnd, label: "At the end of this one" },
];

export class SleepTimer {
  /** The id of one of the choices. */
  choice = "";

  #audio;
  #onSleep;
  #deadline = Infinity;
  /** @type {number | null} The volume from before it began to fade. */
  #fullVolume = null;

  /**
   * @param {HTMLAudioElement} audio
   * @param {() => void} onSleep
   */
  constructor(audio, onSleep) {
    this.#audio = audio;
    this.#onSleep = onSleep;

    // A locked phone holds timers back, but not the events of what it plays.
    audio.addEventListener("timeupdate", () => this.#check());
    audio.addEventListener("play", () => {
      if (Date.now() >= this.#deadline) {
        this.set("");
      }
    });
  }

  /** What is left, for its button; empty while it is off. */
  get label() {
    if (this.choice === atEnd) {
      return "End";
    }
    return this.choice ? `${Math.max(1, Math.ceil((this.#deadline - Date.now()) / 60_000))} min` : "";
  }

  /** @param {string} choice */
  set(choice) {
    this.choice = choice;
    this.#deadline = Number(choice) > 0 ? Date.now() + Number(choice) * 60_000 : Infinity;
    this.#audio.volume = this.#fullVolume ?? this.#audio.volume;
    this.#fullVolume = null;
  }

  /**
   * For when something has played to its end.
   * @returns {boolean} True if nothing more is to play. The timer is then off again.
   */
  stopsHere() {
    const stops = this.choice === atEnd;
    if (stops) {
      this.set("");
    }
    return stops;
  }

  #check() {
    const secondsLeft = (this.#deadline - Date.now()) / 1000;
    if (secondsLeft <= 0) {
      this.#onSleep();
      this.set("");
    } else if (secondsLeft < fadeSeconds) {
      this.#fullVolume ??= this.#audio.volume;
      this.#audio.volume = (this.#fullVolume * secondsLeft) / fadeSeconds;
    }
  }
}
