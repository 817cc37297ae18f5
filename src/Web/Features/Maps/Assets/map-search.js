import { L, spotAt } from "./map-tiles.js";

/**
 * @typedef {object} Place
 * @property {string} [osm_type] A postcode and coordinates have none.
 * @property {number} [osm_id]
 * @property {string} display_name
 * @property {string} class
 * @property {string} type
 * @property {string} lat
 * @property {string} lon
 * @property {string[]} boundingbox
 * @property {import("geojson").Geometry} [geojson]
 */

/** @typedef {(layers: L.Layer[], parameters: Record<string, string>) => void} Mark Replaces the marked place. */

const pauseInTyping = 250;

/**
 * @param {"search" | "lookup"} call
 * @param {Record<string, string>} parameters
 * @returns {Promise<Place[] | null>} Null if there is no answer.
 */
async function ask(call, parameters) {
  const query = new URLSearchParams({ ...parameters, format: "json", polygon_geojson: "1" });
  try {
    const answer = await fetch(`/nominatim/${call}?${query}`);
    return answer.ok ? await answer.json() : null;
  } catch {
    return null;
  }
}

/** How the page's address names a result, such as way/12. @param {Place} place */
const keyOf = (place) => (place.osm_type ? `${place.osm_type}/${place.osm_id}` : place.type);

/** @param {string} key @returns {Promise<Place | undefined>} */
async function lookUp(key) {
  const [type, id] = key.split("/");
  const places = id ? await ask("lookup", { osm_ids: `${type.charAt(0).toUpperCase()}${id}` }) : null;
  return places?.[0];
}

/** @param {Place} place */
function layersFor(place) {
  const spot = spotAt(Number(place.lat), Number(place.lon));
  if (!place.geojson || place.geojson.type === "Point") {
    return [spot];
  }
  // A line must not be filled as if it were closed.
  const className = place.geojson.type.endsWith("Polygon") ? "outline area" : "outline";
  return [L.geoJSON(place.geojson, { style: { className }, interactive: false }), spot];
}

/** @param {Place} place */
function rowFor(place) {
  const parts = place.display_name.split(", ");
  const head = parts.splice(0, /^\d/.test(parts[0]) && place.type !== "coordinates" ? 2 : 1).join(" ");
  const isStreet = place.class === "highway" && /ary|residential|unclassified|service|trunk/.test(place.type);
  const kind = ["yes", "house"].includes(place.type) ? "" : isStreet ? "street" : place.type.replaceAll("_", " ");
  const button = Object.assign(document.createElement("button"), { type: "button" });
  L.DomUtil.create("strong", "", button).textContent = head;
  L.DomUtil.create("span", "hint kind", button).textContent = kind;
  L.DomUtil.create("span", "hint", button).textContent = parts.join(", ");
  return button;
}

/**
 * @param {L.Map} map
 * @param {Mark} mark
 * @param {{text: string | null, key: string | null, keepsView: boolean}} given From the page's address.
 */
export function connectSearch(map, mark, given) {
  const [form, box] = [document.querySelector(".finder form"), document.querySelector(".finder .found")];
  const [input, list, status] = [form?.querySelector("input"), box?.querySelector("ul"), box?.querySelector("p")];
  if (!form || !box || !input || !list || !status) {
    return;
  }

  /** @type {WeakMap<Place, HTMLElement>} */
  const rows = new WeakMap();
  let [latest, timer] = [0, 0];

  /** @param {Place} place @param {string} text The search that has found it. @param {boolean} keepsView */
  const show = (place, text, keepsView) => {
    list.querySelector("[aria-current]")?.removeAttribute("aria-current");
    rows.get(place)?.setAttribute("aria-current", "true");
    mark(layersFor(place), { place: text, osm: keyOf(place) });

    // The list covers a narrow map, and only the left of a wide one.
    const isWide = map.getSize().x > 800;
    box.toggleAttribute("hidden", !isWide);
    if (!keepsView) {
      const [south, north, west, east] = place.boundingbox.map(Number);
      map.fitBounds(
        [[south, west], [north, east]],
        { maxZoom: 18, paddingTopLeft: isWide ? [390, 30] : [20, 70], paddingBottomRight: [30, 30] });
    }
  };

  /**
   * @param {(places: Place[]) => Place | undefined | Promise<Place | undefined>} choose Picks the result to show.
   * @param {boolean} keepsView
   */
  const search = async (choose, keepsView = false) => {
    clearTimeout(timer);
    const [text, turn] = [input.value.trim(), ++latest];
    const places = text ? await ask("search", { q: text, limit: "8", viewbox: map.getBounds().toBBoxString() }) : [];
    const chosen = await choose(places ?? []);
    if (turn !== latest) {
      return;
    }

    box.toggleAttribute("hidden", !text);
    status.textContent = !places ? "The search does not answer. Try again." : places.length ? "" : `Nothing matches “${text}”.`;
    list.replaceChildren();
    for (const place of places ?? []) {
      const button = L.DomUtil.create("li", "", list).appendChild(rowFor(place));
      rows.set(place, button);
      button.addEventListener("click", () => show(place, text, false));
    }
    if (chosen) {
      show(chosen, text, keepsView);
    }
  };

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    search((places) => places[0]);
  });
  input.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(() => search(() => undefined), input.value ? pauseInTyping : 0);
    if (!input.value) {
      mark([], {});
    }
  });
  form.parentElement?.addEventListener("keydown", (event) => {
    const stops = [input, ...list.querySelectorAll("button")];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      event.preventDefault();
      stops[stops.findIndex((stop) => stop === event.target) + step]?.focus();
    }
  });
  map.on("click", () => box.setAttribute("hidden", ""));
  // Someone may have begun to type before this module was loaded.
  input.value ||= given.text ?? "";
  if (input.value) {
    // The results depend on the view, so the place that was chosen may no longer be among them.
    const key = input.value === given.text ? given.key ?? "" : "";
    search((places) => places.find((place) => keyOf(place) === key) ?? lookUp(key), given.keepsView);
  }
}
