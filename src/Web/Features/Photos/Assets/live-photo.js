// Plays a Live Photo's motion over its picture. A phone's video is often HEVC, so it is loaded like any other.
import { MediaLoader } from "./media-loader.js";

/**
 * @param {HTMLElement} button
 * @returns {() => void} Ends it early.
 */
export function playMotion(button) {
  const video = document.createElement("video");
  video.className = "motion";
  video.playsInline = true;
  const loader = new MediaLoader(video, {
    onPlan: () => undefined,
    onTrouble: (trouble) => {
      if (trouble) {
        stop();
        showTrouble(trouble.text);
      }
    },
  });

  function stop() {
    loader.close();
    video.remove();
    button.classList.remove("primary");
  }

  video.addEventListener("playing", () => video.classList.add("playing"));
  video.addEventListener("ended", stop);
  button.classList.add("primary");
  document.querySelector(".stage > img")?.after(video);
  void loader.open(button.dataset.motion ?? "", {}, 0);
  loader.play();
  return stop;
}

/** @param {string} text */
function showTrouble(text) {
  document.getElementById("motion-trouble")?.remove();
  const warning = Object.assign(
    document.createElement("p"), { id: "motion-trouble", className: "warning", role: "alert" });
  warning.textContent = text;
  document.querySelector(".stage")?.before(warning);
}
