// Leaflet, and the arithmetic between places and tiles.
import "./leaflet.js";

export const L = window.L;

/** The dot that marks a place. @param {number} lat @param {number} lon */
export const spotAt = (lat, lon) => L.circleMarker([lat, lon], { className: "spot", radius: 7, interactive: false });

/**
 * @param {L.LatLng} place
 * @param {number} zoom
 * @returns {string} As z/x/y.
 */
export function tileAt(place, zoom) {
  const { x, y } = L.CRS.EPSG3857.latLngToPoint(place.wrap(), zoom).divideBy(256).floor();
  return [zoom, ...[x, y].map((index) => Math.min(Math.max(index, 0), 2 ** zoom - 1))].join("/");
}

/** @param {string} text As z/x/y, with or without a file's extension. */
export function middleOfTile(text) {
  const [zoom, x, y] = text.match(/^\/?(\d+)\/(\d+)\/(\d+)(\.\w+)?$/)?.slice(1, 4).map(Number) ?? [];
  return zoom <= 20 && Math.max(x, y) < 2 ** zoom
    ? { zoom, middle: L.CRS.EPSG3857.pointToLatLng(L.point(x + 0.5, y + 0.5).multiplyBy(256), zoom) }
    : null;
}
