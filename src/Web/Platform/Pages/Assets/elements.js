// Small helpers for building and finding elements.

const sprite = document.querySelector("script[data-icons]")?.getAttribute("data-icons") ?? "/assets/icons.svg";

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  Object.assign(/** @type {object} */ (element), /** @type {object} */ (properties));
  element.append(...children);
  return element;
}

/** @param {string} name A symbol in icons.svg. */
export function icon(name) {
  const namespace = "http://www.w3.org/2000/svg";
  const picture = document.createElementNS(namespace, "svg");
  picture.setAttribute("class", "icon");
  picture.setAttribute("aria-hidden", "true");
  picture.appendChild(document.createElementNS(namespace, "use")).setAttribute("href", `${sprite}#${name}`);
  return picture;
}

/**
 * An element that the markup is known to have.
 * @param {ParentNode} parent
 * @param {string} selector
 */
export function part(parent, selector) {
  return /** @type {HTMLElement} */ (parent.querySelector(selector));
}

/**
 * What was clicked, unless the click asks for a new tab or window.
 * @param {MouseEvent} click
 * @param {string} selector
 */
export function clicked(click, selector) {
  const isPlain = click.button === 0 && !click.ctrlKey && !click.metaKey && !click.shiftKey && !click.altKey;
  const found = isPlain && click.target instanceof Element ? click.target.closest(selector) : null;
  return found instanceof HTMLElement ? found : null;
}

/**
 * A label with a list to choose from.
 * @param {string} label
 * @param {{ id: string, label: string }[]} choices
 * @param {string} chosen
 * @param {(id: string) => void} choose
 */
export function chooser(label, choices, chosen, choose) {
  const list = make("select", {}, ...choices.map((choice) => new Option(choice.label, choice.id, false, choice.id === chosen)));
  list.addEventListener("change", () => choose(list.value));
  list.name = label.toLowerCase();
  return make("label", {}, label, list);
}
