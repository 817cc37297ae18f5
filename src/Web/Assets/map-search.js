import { L } from "./map-tiles.js";

/**
 * @typedef {object} Place
 * @property {string} osm_type
 * @property {number} osm_id
 * @property {string} display_name
 * @property {string} class
 * @property {string} type
 * @property {string} lat
 * @property {string} lon
 * @property {string[]} boundingbox
 * @property {import("geojson").Geometry} [geojson]
 */

const pauseInTyping = 250;

/** @param {string} q @param {L.Map} map @returns {Promise<Place[] | null>} Null if there is no answer. */
async function lookUp(q, map) {
  const query = new URLSearchParams({ q, format: "json", limit: "8", polygon_geojson: "1", viewbox: map.getBounds().toBBoxString() });
  try {
    const answer = await fetch(`/nominatim/search?${query}`);
    return answer.ok ? await answer.json() : null;
  } catch {
    return null;
  }
}

/** @param {Place} place */
function rowFor(place) {
  const parts = place.display_name.split(", ");
  const head = parts.splice(0, /^\d/.test(parts[0]) ? 2 : 1).join(" ");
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
 * @param {string | null} given A search from the page's address.
 * @param {string | null} wanted Which of its results to show, such as way/12.
 */
export function connectSearch(map, given, wanted) {
  const [form, box] = [document.querySelector(".finder form"), document.querySelector(".finder .found")];
  const [input, list, status] = [form?.querySelector("input"), box?.querySelector("ul"), box?.querySelector("p")];
  if (!form || !box || !input || !list || !status) {
    return;
  }

  const chosen = L.layerGroup().addTo(map);
  let [latest, timer] = [0, 0];

  /** @param {Place} place @param {HTMLElement} button */
  const show = (place, button) => {
    list.querySelector("[aria-current]")?.removeAttribute("aria-current");
    button.setAttribute("aria-current", "true");
    chosen.clearLayers();
    if (place.geojson && place.geojson.type !== "Point") {
      L.geoJSON(place.geojson, { style: { className: "outline" }, interactive: false }).addTo(chosen);
    }
    L.circleMarker([Number(place.lat), Number(place.lon)], { className: "spot", radius: 7, interactive: false }).addTo(chosen);

    // The list covers a narrow map, and only the left of a wide one.
    const isWide = map.getSize().x > 800;
    box.toggleAttribute("hidden", !isWide);
    const [south, north, west, east] = place.boundingbox.map(Number);
    map.fitBounds(
      [[south, west], [north, east]], { maxZoom: 18, paddingTopLeft: isWide ? [390, 30] : [20, 70], paddingBottomRight: [30, 30] });
  };

  /** @param {(place: Place, index: number) => boolean} isWanted */
  const search = async (isWanted) => {
    clearTimeout(timer);
    const [text, turn] = [input.value.trim(), ++latest];
    const places = text ? await lookUp(text, map) : [];
    if (turn !== latest) {
      return;
    }

    box.toggleAttribute("hidden", !text);
    status.textContent = !places ? "The search does not answer. Try again." : places.length ? "" : `Nothing matches “${text}”.`;
    list.replaceChildren();
    places?.forEach((place, index) => {
      const button = L.DomUtil.create("li", "", list).appendChild(rowFor(place));
      button.addEventListener("click", () => show(place, button));
      if (isWanted(place, index)) {
        show(place, button);
      }
    });
  };

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    search((_, index) => index === 0);
  });
  input.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(() => search(() => false), input.value ? pauseInTyping : 0);
    if (!input.value) {
      chosen.clearLayers();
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
  input.value ||= given ?? "";
  if (input.value) {
    search((place) => `${place.osm_type}/${place.osm_id}` === wanted);
  }
}
