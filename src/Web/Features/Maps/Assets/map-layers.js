import { L } from "./map-tiles.js";

/** @typedef {{id: string, label: string, layer: L.Layer}} Choice */

const attribution = '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors · Natural Earth';
const labels = new Map([["osm", "Map"], ["dark", "Dark"], ["overlay", "Roads and names"]]);
const mostTries = 6;

/** A tile that was refused because the server is busy is asked for again. @param {L.TileErrorEvent} event */
function askAgain({ tile }) {
  const tries = Number(tile.dataset.tries ?? 0) + 1;
  tile.dataset.tries = `${tries}`;
  if (tries <= mostTries) {
    setTimeout(() => tile.isConnected && tile.setAttribute("src", tile.src), 2500 * tries);
  }
}

/** @param {string} id @param {string} edition @returns {Choice} */
function rendered(id, edition) {
  const address = `/maps/${encodeURIComponent(id)}/{z}/{x}/{y}.png${labels.has(id) ? `?v=${edition}` : ""}`;
  const layer = L.tileLayer(address, { maxZoom: 20, attribution, zIndex: id === "overlay" ? 2 : 1 });
  // Leaflet writes a label as HTML, and another renderer's layer is named by its folder.
  const label = labels.get(id) ?? new Option(id).innerHTML;
  return { id, label, layer: labels.has(id) ? layer.on("tileerror", askAgain) : layer };
}

/** @param {string} id @param {string} label @returns {Choice} */
const satellite = (id, label) => ({ id, label, layer: L.tileLayer(`/${id}/{z}/{x}/{y}.jpg`, { maxZoom: 20, zIndex: 1 }) });

class TileGrid extends L.GridLayer {
  /** @param {L.Coords} tile */
  createTile({ z, x, y }) {
    return Object.assign(document.createElement("div"), { className: "tile-number", textContent: `${z}/${x}/${y}` });
  }
}

/** @param {string[]} names @param {boolean} hasSatellite @param {string} edition Differs after each import. */
export function makeLayers(names, hasSatellite, edition) {
  const maps = names.filter((name) => name !== "overlay").map((name) => rendered(name, edition));
  const grid = { id: "grid", label: "Tile numbers", layer: new TileGrid({ maxZoom: 20, zIndex: 3 }) };
  const pictures = [satellite("satellite", "Satellite"), satellite("satellite-fallback", "Satellite with fallback")];
  return {
    bases: [...maps, ...(hasSatellite ? pictures : [])],
    overlays: [rendered("overlay", edition), grid],
  };
}
