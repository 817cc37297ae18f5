import { make } from "./elements.js";

const shownMilliseconds = 7000;

/** A short message that goes by itself, with at most one button. */
export class Toast {
  element = make("p", { className: "toast", role: "status" });
  #timer = 0;

  /**
   * @param {string} text
   * @param {{ label: string, run(): void }} [action]
   */
  show(text, action) {
    this.element.replaceChildren(make("span", {}, text));
    if (action) {
      const button = this.element.appendChild(make("button", { type: "button" }, action.label));
      button.addEventListener("click", () => {
        this.hide();
        action.run();
      });
    }
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.hide(), shownMilliseconds);
  }

  hide() {
    this.element.replaceChildren();
  }
}
