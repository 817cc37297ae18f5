// Feeds a media element with HLS, through hls.js.
import { Refusal } from "./api.js";

// Each failure comes straight to the loader, which knows from the server's answer whether another try makes sense.
const withoutRetries = { default: { maxTimeToFirstByteMs: 30_000, maxLoadTimeMs: 180_000, timeoutRetry: null, errorRetry: null } };

const settings = {
  manifestLoadPolicy: withoutRetries,
  playlistLoadPolicy: withoutRetries,
  fragLoadPolicy: withoutRetries,

  // A transcode works only for as far as the player asks.
  maxBufferLength: 30,
  maxMaxBufferLength: 45,
  backBufferLength: 60,

  // A worker would be made from a blob, which the pages' content policy forbids. The segments need no work anyway.
  enableWorker: false,

  // These would clear the subtitles that the player has put on the element.
  subtitleTrackController: undefined,
  subtitleStreamController: undefined,
  timelineController: undefined,
};

/** The browser has been given the media, and has failed on it. */
export class DecodingFailure extends Error {}

export const loadLibrary = () => import("./hls.min.js");

/** @param {import("./hls.min.js").ErrorData} error */
function failureOf(error) {
  if (error.type !== "networkError") {
    return new DecodingFailure();
  }

  const status = error.response?.code ?? 0;
  const request = error.networkDetails;
  if (status === 0 || !request?.getResponseHeader("Content-Type")?.startsWith("text/plain")) {
    return new Error("Lada does not answer.");
  }
  const body = request.response;
  return new Refusal(status, (typeof body === "string" ? body : new TextDecoder().decode(body)).trim());
}

/**
 * @param {Awaited<ReturnType<typeof loadLibrary>>} library
 * @param {HTMLMediaElement} media
 * @param {string} url
 * @param {number} start In seconds.
 * @param {{ onFailure(failure: Error): void, onFlowing(): void }} listener It is flowing when it loads, and no track is stuck.
 */
export function streamInto({ default: Hls }, media, url, start, listener) {
  const hls = new Hls({ ...settings, startPosition: start });
  let hasBegun = false;
  let isStopped = false;
  /** @type {string | undefined} The picture or the sound, as hls.js calls it. */
  let stuckTrack;
  hls.on("hlsFragBuffered", (_, { frag }) => {
    hasBegun = true;

    // Picture and sound are loaded apart, so a segment of one can still arrive after the other has failed.
    if (isStopped || (stuckTrack && stuckTrack !== frag.type)) {
      return;
    }
    stuckTrack = undefined;
    listener.onFlowing();
  });
  hls.on("hlsError", (_, error) => {
    // For a failed request hls.js may wait for the network to return, or try the same again without a word.
    if (error.fatal || error.type === "networkError" && error.details !== "aborted") {
      hls.stopLoad();
      isStopped = true;
      stuckTrack = error.frag?.type;
      listener.onFailure(failureOf(error));
    }
  });
  hls.loadSource(url);
  hls.attachMedia(media);
  return {
    /** True from a failure until it carries on. */
    isStopped: () => isStopped,
    /** @returns {boolean} False if it has to be opened anew. Otherwise what is buffered plays on meanwhile. */
    carryOn() {
      if (hasBegun) {
        isStopped = false;
        hls.startLoad(media.currentTime, true);
      }
      return hasBegun;
    },
    close: () => hls.destroy(),
  };
}
