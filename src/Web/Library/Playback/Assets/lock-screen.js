// The controls on a phone's lock screen, on headphones and on a keyboard's media keys. They go to whichever player began last.

/**
 * @typedef {object} Playing
 * @property {string} title
 * @property {string} artist
 * @property {string} album
 * @property {string} cover
 * @property {(() => void) | null} previous
 * @property {(() => void) | null} next
 */

const stepSeconds = 10;

/** @type {HTMLMediaElement | null} */
let owner = null;

/**
 * @param {import("./media-loader.js").MediaLoader} loader
 * @param {Playing} playing
 */
function takeOver(loader, playing) {
  const session = navigator.mediaSession;
  const { title, artist, album, cover } = playing;
  session.metadata = new MediaMetadata({ title, artist, album, artwork: cover ? [{ src: cover }] : [] });

  /** @type {[MediaSessionAction, MediaSessionActionHandler | null][]} */
  const handlers = [
    ["play", () => loader.play()],
    ["pause", () => loader.pause()],
    ["seekbackward", ({ seekOffset }) => loader.seek(loader.position - (seekOffset ?? stepSeconds))],
    ["seekforward", ({ seekOffset }) => loader.seek(loader.position + (seekOffset ?? stepSeconds))],
    ["seekto", ({ seekTime }) => loader.seek(seekTime ?? 0)],
    ["previoustrack", playing.previous],
    ["nexttrack", playing.next],
  ];
  for (const [action, handler] of handlers) {
    try {
      session.setActionHandler(action, handler);
    } catch {
      // An older browser does not know every action.
    }
  }
}

/**
 * Only one player sounds at a time, so this also pauses the other.
 * @param {HTMLMediaElement} media
 * @param {import("./media-loader.js").MediaLoader} loader
 * @param {() => Playing} describe
 */
export function showOnLockScreen(media, loader, describe) {
  media.addEventListener("play", () => {
    if (owner !== media) {
      owner?.pause();
    }
    owner = media;
  });
  media.addEventListener("playing", () => {
    if ("mediaSession" in navigator) {
      takeOver(loader, describe());
    }
  });
}
