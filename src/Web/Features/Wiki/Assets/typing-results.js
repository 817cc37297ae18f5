// Results wait in the browser's storage until Lada has stored them, so that a network cut or a closed tab loses none.
import { recall, remember } from "./stored.js";

/** @typedef {{id: string, endedAt: number, fields: Record<string, string>}} Result */
/** @typedef {"stored" | "refused" | "expired" | "offline"} Outcome */

const pauseBeforeRetry = 5000;

export class UnsentResults {
  /** @type {Result[]} For a browser that refuses storage. */
  #inMemory = [];
  #timer = 0;
  #sending = Promise.resolve();

  /**
   * @param {HTMLFormElement} form Its data-profile says whose results these are, since people share browsers.
   * @param {(id: string, outcome: Outcome, history: string) => void} report
   */
  constructor(form, report) {
    this.form = form;
    this.report = report;
    this.key = `typing-${form.dataset.profile}`;
    window.addEventListener("online", () => this.#sendAll(false));
    this.#sendAll(true);
  }

  /**
   * @param {Record<string, number>} scores
   * @returns {string} The result's id.
   */
  add(scores) {
    const id = Math.random().toString(36).slice(2);
    const passage = new FormData(this.form);
    const facts = { ...scores, lang: passage.get("lang"), source: passage.get("source"), url: passage.get("url") };
    const fields = Object.fromEntries(Object.entries(facts).map(([name, value]) => [name, `${value}`]));
    this.#save([...this.#load(), { id, endedAt: Date.now(), fields }]);
    this.#sendAll(false);
    return id;
  }

  /** @returns {Result[]} */
  #load() {
    const stored = recall(this.key);
    return stored ? JSON.parse(stored) : this.#inMemory;
  }

  /** @param {Result[]} results */
  #save(results) {
    this.#inMemory = results;
    remember(this.key, results.length > 0 ? JSON.stringify(results) : null);
  }

  /** @param {boolean} isPageNew The form cannot have expired yet, so a refusal is about the result itself. */
  #sendAll(isPageNew) {
    this.#sending = this.#sending.then(async () => {
      clearTimeout(this.#timer);
      for (const result of this.#load()) {
        const { outcome, history } = await this.#send(result, isPageNew);
        if (outcome === "stored" || outcome === "refused") {
          this.#save(this.#load().filter((other) => other.id !== result.id));
        } else if (outcome === "offline") {
          clearTimeout(this.#timer);
          this.#timer = setTimeout(() => this.#sendAll(false), pauseBeforeRetry);
        }
        this.report(result.id, outcome, history);
      }
    });
  }

  /**
   * @param {Result} result
   * @param {boolean} isPageNew
   * @returns {Promise<{outcome: Outcome, history: string}>}
   */
  async #send(result, isPageNew) {
    const body = new FormData(this.form);
    const age = Math.max(0, Math.floor((Date.now() - result.endedAt) / 1000));
    for (const [name, value] of Object.entries({ ...result.fields, id: result.id, age: `${age}` })) {
      body.set(name, value);
    }

    try {
      const answer = await fetch(this.form.action, { method: "POST", body, keepalive: true });
      if (answer.ok && !answer.redirected) {
        return { outcome: "stored", history: await answer.text() };
      }
      if (answer.status === 400 && isPageNew) {
        return { outcome: "refused", history: "" };
      }
      return { outcome: answer.status >= 500 ? "offline" : "expired", history: "" };
    } catch {
      return { outcome: "offline", history: "" };
    }
  }
}
