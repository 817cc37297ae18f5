// Asks the server how this browser gets an item. /api/openapi.json explains the answer.
import { abilities } from "./abilities.js";
import { call } from "./api.js";

/** @typedef {{ id: string, label: string }} Choice */
/** @typedef {{ start: number, end: number }} Range */

/**
 * @typedef {object} Subtitle
 * @property {string} label
 * @property {string | null} language
 * @property {boolean} forced
 * @property {boolean} default
 * @property {{ url: string, start: number }[]} texts
 * @property {string | null} styled
 * @property {number | null} burn
 */

/**
 * @typedef {object} Plan
 * @property {string} item
 * @property {"file" | "remux" | "convertSound" | "transcode"} method
 * @property {string} url
 * @property {string[]} reasons
 * @property {string[]} warnings
 * @property {number} duration
 * @property {boolean} keepsProgress
 * @property {boolean} hasPicture
 * @property {string} version
 * @property {Choice[]} versions
 * @property {number | null} audio
 * @property {(Choice & { language: string | null })[]} audioTracks
 * @property {Choice[]} qualities
 * @property {Subtitle[]} subtitles
 * @property {string[]} fonts
 * @property {{ start: number, title: string }[]} chapters
 * @property {Range[]} skips
 * @property {string | null} previews
 * @property {number} previewInterval
 * @property {string | null} release
 */

/** @typedef {Partial<Record<"version" | "audio" | "audiolanguage" | "quality" | "burn" | "convert", string>>} Wishes */

/**
 * @param {string} item
 * @param {Wishes} wishes
 * @returns {Promise<Plan>}
 */
export function fetchPlan(item, wishes = {}) {
  const parameters = Object.entries({ ...abilities(), ...wishes }).filter(([, value]) => value);
  return call("GET", `/api/items/${item}/playback?${new URLSearchParams(parameters)}`);
}
