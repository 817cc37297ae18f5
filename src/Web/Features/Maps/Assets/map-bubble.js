import { L, tileAt } from "./map-tiles.js";

/** @param {HTMLElement} parent @param {string} tag @param {Record<string, string>} properties */
const add = (parent, tag, properties) => parent.appendChild(Object.assign(document.createElement(tag), properties));

/** @param {L.LatLng} place @returns {Promise<string>} */
async function nearestAddress({ lat, lng }) {
  try {
    const answer = await fetch(`/nominatim/reverse?${new URLSearchParams({ format: "json", lat: `${lat}`, lon: `${lng}` })}`);
    return answer.ok ? ((await answer.json()).display_name ?? "No address nearby") : "The address cannot be looked up now";
  } catch {
    return "Lada does not answer";
  }
}

/** A click shows the place's coordinates, its tile and the nearest address. @param {L.Map} map @param {boolean} canSearch */
export function explainClicks(map, canSearch) {
  map.on("click", async ({ latlng }) => {
    const [place, zoom, bubble] = [latlng.wrap(), map.getZoom(), L.DomUtil.create("div", "bubble")];
    const [lat, lon, tile] = [place.lat.toFixed(6), place.lng.toFixed(6), tileAt(place, zoom)];
    const address = canSearch ? add(bubble, "strong", { textContent: "Looking up the address…" }) : null;
    add(bubble, "a", { href: `?lat=${lat}&lon=${lon}&zoom=${zoom}`, textContent: `${lat}, ${lon}` });
    add(bubble, "a", { href: `?tile_coords=${tile}`, textContent: `Tile ${tile}` });
    const popup = L.popup({ minWidth: 180, maxWidth: 260 }).setLatLng(latlng).setContent(bubble).openOn(map);
    if (address) {
      address.textContent = await nearestAddress(place);
      popup.update();
    }
  });
}
