/**
 * @typedef {object} Sound
 * @property {string} item
 * @property {string} url
 * @property {string} title
 * @property {string} artist
 * @property {string} album
 * @property {string} page
 * @property {string} cover
 * @property {boolean} isSpoken
 * @property {string | null} localKey
 * @property {number | null} cutDuration
 */

const key = "lada-sounds";

/** What the bar plays, and what comes next. It lasts as long as the tab. */
export class Queue {
  /** @type {Sound[]} */
  sounds = [];
  place = 0;
  /** How far the current one has played. */
  second = 0;
  /** The last one has played to its end. */
  hasEnded = false;

  /** @returns {Queue} */
  static load() {
    try {
      return Object.assign(new Queue(), JSON.parse(sessionStorage.getItem(key) ?? "{}"));
    } catch {
      return new Queue();
    }
  }

  /** @returns {Sound | undefined} */
  get current() {
    return this.sounds[this.place];
  }

  /** @returns {Sound | undefined} */
  get next() {
    return this.sounds[this.place + 1];
  }

  save() {
    try {
      if (this.current) {
        sessionStorage.setItem(key, JSON.stringify(this));
      } else {
        sessionStorage.removeItem(key);
      }
    } catch {
      // Without room to store it, it lasts as long as the page.
    }
  }

  /**
   * @param {number} place
   * @returns {boolean} False past either end.
   */
  goTo(place) {
    if (place < 0 || place >= this.sounds.length) {
      return false;
    }
    this.place = place;
    this.second = 0;
    this.hasEnded = false;
    return true;
  }

  /** @param {number} place */
  remove(place) {
    this.sounds.splice(place, 1);
    this.place = Math.max(0, Math.min(place < this.place ? this.place - 1 : this.place, this.sounds.length - 1));
  }

  /** @param {number} place */
  moveUp(place) {
    if (place > 0) {
      this.sounds.splice(place - 1, 0, ...this.sounds.splice(place, 1));
      this.place += this.place === place ? -1 : this.place === place - 1 ? 1 : 0;
    }
  }
}

/**
 * @template Item
 * @param {Item[]} items
 */
export function shuffled(items) {
  const lots = items.map((item) => ({ item, lot: Math.random() }));
  return lots.sort((a, b) => a.lot - b.lot).map(({ item }) => item);
}
