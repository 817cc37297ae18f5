// The map's page. Its view, layers and marked place are kept in the address, so that a reload or a link shows the same.
import { explainClicks } from "./map-bubble.js";
import { makeLayers } from "./map-layers.js";
import { connectSearch } from "./map-search.js";
import { L, middleOfTile, spotAt } from "./map-tiles.js";
import { pageSignal } from "./page-life.js";

/**
 * @typedef {object} Setup
 * @property {number[] | null} home
 * @property {string[]} layers
 * @property {boolean} hasSatellite
 * @property {boolean} canSearch
 * @property {string} edition
 * @property {{latitude: number, longitude: number, zoom: number} | null} marker
 */

const element = /** @type {HTMLElement} */ (document.getElementById("map"));
/** @type {Setup} */
const setup = JSON.parse(element.dataset.setup ?? "");
const given = new URLSearchParams(location.search);
const map = L.map(element, { minZoom: 0, maxZoom: 20, zoomControl: false, worldCopyJump: true });
const { bases, overlays } = makeLayers(setup.layers, setup.hasSatellite, setup.edition);
const marked = L.layerGroup().addTo(map);
/** @type {Record<string, string>} The parameters of the address that say what is marked. */
let marking = {};

/** @param {string} name @param {number} limit */
function number(name, limit) {
  const value = Number.parseFloat(given.get(name)?.replace(",", ".") ?? "");
  return Math.abs(value) <= limit ? value : null;
}

/** @returns {boolean} False if the address names no view. */
function showGivenView() {
  const tile = middleOfTile(given.get("tile_coords") ?? "");
  const [lat, lon, zoom] = [number("lat", 90), number("lon", 720), number("zoom", 30)];
  if (tile) {
    map.setView(tile.middle, tile.zoom);
  } else if (lat !== null && lon !== null) {
    map.setView([lat, lon], zoom ?? 16);
  } else if (setup.marker) {
    map.setView([setup.marker.latitude, setup.marker.longitude], zoom ?? setup.marker.zoom);
  } else if (setup.home) {
    const [south, north, west, east] = setup.home;
    map.fitBounds([[south, west], [north, east]], { maxZoom: zoom ?? 16 });
  } else {
    map.setView([28, 10], zoom ?? (element.clientWidth > 900 ? 3 : 2));
  }
  return tile !== null || (lat !== null && lon !== null);
}

/** @param {import("./map-layers.js").Choice[]} choices */
const shown = (choices) => choices.filter((choice) => map.hasLayer(choice.layer)).map((choice) => choice.id).join(",");

/** @param {import("./map-layers.js").Choice[]} choices */
const byLabel = (choices) => Object.fromEntries(choices.map((choice) => [choice.label, choice.layer]));

function remember() {
  const { lat, lng } = map.getCenter().wrap();
  const view = new URLSearchParams({ lat: lat.toFixed(7), lon: lng.toFixed(7), zoom: `${map.getZoom()}`, layer: shown(bases) });
  if (shown(overlays)) {
    view.set("overlayer", shown(overlays));
  }
  for (const [name, value] of Object.entries(marking)) {
    view.set(name, value);
  }
  history.replaceState(null, "", `?${view}`);
}

/** @type {import("./map-search.js").Mark} */
function mark(layers, parameters) {
  document.querySelector(".uncovered")?.remove();
  marked.clearLayers();
  layers.forEach((layer) => marked.addLayer(layer));
  marking = parameters;
  remember();
}

const hasView = showGivenView();
const place = given.get("place");
const osm = given.get("osm");
if (setup.marker) {
  marked.addLayer(spotAt(setup.marker.latitude, setup.marker.longitude));
  marking = { mlat: `${setup.marker.latitude}`, mlon: `${setup.marker.longitude}` };
} else if (place && osm) {
  marking = { place, osm };
}
(bases.find((base) => base.id === given.get("layer")) ?? bases[0]).layer.addTo(map);
for (const overlay of overlays.filter(({ id }) => given.getAll("overlayer").join(",").split(",").includes(id))) {
  overlay.layer.addTo(map);
}

L.control.layers(byLabel(bases), byLabel(overlays)).addTo(map);
L.control.zoom({ position: "topright" }).addTo(map);
L.control.scale({ imperial: false, maxWidth: 70 }).addTo(map);
map.attributionControl.setPrefix(false);
map.on("moveend baselayerchange overlayadd overlayremove", remember);
pageSignal().addEventListener("abort", () => map.off().remove());
remember();
explainClicks(map, setup.canSearch);
connectSearch(map, mark, { text: place, key: osm, keepsView: hasView });
