/** One run through a passage: what has been typed, and how well. */
export class Attempt {
  /** @type {string[]} */
  typed = [];
  /** @type {Set<number>} The places that were wrong at some time. */
  slips = new Set();
  keystrokes = 0;
  mistakes = 0;
  /** @type {number | undefined} */
  startedAt;
  /** @type {number | undefined} */
  endedAt;

  /** @param {string[]} passage Its characters. */
  constructor(passage) {
    this.passage = passage;
  }

  get correct() {
    return this.typed.filter((character, place) => character === this.passage[place]).length;
  }

  get accuracy() {
    return this.keystrokes === 0 ? 1 : 1 - this.mistakes / this.keystrokes;
  }

  /**
   * Takes the whole text of the field, since a phone's keyboard rewrites words and sends no keys.
   * @param {string[]} text
   * @param {number} now
   */
  take(text, now) {
    const firstNew = text.findIndex((character, place) => character !== this.typed[place]);
    for (let place = firstNew; place >= 0 && place < Math.min(text.length, this.passage.length); place++) {
      this.startedAt ??= now;
      this.keystrokes++;
      if (text[place] !== this.passage[place]) {
        this.mistakes++;
        this.slips.add(place);
      }
    }

    // A wrong last character can still be taken back. One more key ends the run.
    this.typed = text.slice(0, this.passage.length);
    if (text.length > this.passage.length || (text.length === this.passage.length && text.at(-1) === this.passage.at(-1))) {
      this.endedAt = now;
    }
  }

  /** @param {number} now */
  milliseconds(now) {
    return this.startedAt === undefined ? 0 : Math.round((this.endedAt ?? now) - this.startedAt);
  }

  /**
   * A word is five right characters.
   * @param {number} now
   */
  wordsPerMinute(now) {
    return this.milliseconds(now) === 0 ? 0 : this.correct / 5 / (this.milliseconds(now) / 60_000);
  }

  /** @param {number} place */
  markAt(place) {
    if (place >= this.typed.length) {
      return "";
    }
    return this.typed[place] !== this.passage[place] ? "wrong" : this.slips.has(place) ? "mended" : "right";
  }
}

/**
 * Phones curl the quotes, and a French layout may set a fixed space.
 * @param {string} text
 */
export function charactersOf(text) {
  return [...text.normalize("NFC").replace(/[‘’‚]/g, "'").replace(/[“”„«»]/g, '"').replace(/\s/g, " ")];
}
