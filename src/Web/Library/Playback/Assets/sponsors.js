// Skips sponsored stretches, and offers to take that back.
import { formatTime } from "./times.js";

// A seek can land a hair before its target.
const slack = 0.05;

/**
 * @param {HTMLMediaElement} media
 * @param {import("./media-loader.js").MediaLoader} loader
 * @param {import("./toast.js").Toast} toast
 * @param {() => boolean} isWanted
 */
export function skipSponsors(media, loader, toast, isWanted = () => true) {
  /** @type {Set<string>} Those that the viewer has asked to see. */
  const undone = new Set();
  let timer = 0;

  /** @param {import("./plans.js").Range} range */
  const keyOf = (range) => `${loader.plan?.item} ${range.start}`;

  /** @param {import("./plans.js").Range} range */
  function skip(range) {
    const key = keyOf(range);
    loader.seek(range.end);
    toast.show(`Skipped a sponsor (${formatTime(range.end - range.start)})`, {
      label: "Undo",
      run() {
        undone.add(key);
        if (key === keyOf(range)) {
          loader.seek(range.start);
          loader.play();
        }
      },
    });
  }

  function check() {
    clearTimeout(timer);
    const now = media.currentTime;
    const next = loader.plan?.skips.find((range) => now < Math.min(range.end, media.duration) - slack && !undone.has(keyOf(range)));
    if (!next || media.paused || !isWanted()) {
      return;
    }
    if (now >= next.start) {
      skip(next);
    } else {
      // "timeupdate" comes only four times a second.
      timer = setTimeout(check, ((next.start - now) * 1000) / media.playbackRate);
    }
  }

  media.addEventListener("timeupdate", check);
  media.addEventListener("playing", check);
}
