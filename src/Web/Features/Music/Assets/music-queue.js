/** @typedef {{ url: string, title: string, artist: string, album: string, page: string, cover: string }} Song */

/** What plays, and what comes next. It lasts as long as the tab. */
export class Queue {
  /** @type {Song[]} */
  songs = [];
  place = 0;
  /** How far the current song has played. */
  second = 0;

  static load() {
    try {
      return Object.assign(new Queue(), JSON.parse(sessionStorage.getItem("lada-queue") ?? "{}"));
    } catch {
      return new Queue();
    }
  }

  /** @returns {Song | undefined} */
  get current() {
    return this.songs[this.place];
  }

  save() {
    try {
      sessionStorage.setItem("lada-queue", JSON.stringify(this));
    } catch {
      // Without room to store it, it lasts as long as the page.
    }
  }

  /**
   * @param {number} place
   * @returns {boolean} False past either end.
   */
  goTo(place) {
    if (place < 0 || place >= this.songs.length) {
      return false;
    }
    [this.place, this.second] = [place, 0];
    return true;
  }

  /** @param {number} place */
  remove(place) {
    this.songs.splice(place, 1);
    this.place = Math.max(0, Math.min(place < this.place ? this.place - 1 : this.place, this.songs.length - 1));
  }

  /** @param {number} place */
  moveUp(place) {
    if (place > 0) {
      this.songs.splice(place - 1, 0, ...this.songs.splice(place, 1));
      this.place += this.place === place ? -1 : this.place === place - 1 ? 1 : 0;
    }
  }
}

/**
 * @template Item
 * @param {Item[]} items
 */
export const shuffled = (items) => items.map((item) => ({ item, lot: Math.random() })).sort((a, b) => a.lot - b.lot).map(({ item }) => item);
