// The player at the foot of the music pages.
import { browseInPlace } from "./music-pages.js";
import { Queue, shuffled } from "./music-queue.js";

/** @param {string} selector */
const part = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));

const audio = /** @type {HTMLAudioElement} */ (part("#deck audio"));
/** @type {Queue} */
const queue = Queue.load();

/** @param {Element} row */
function songOf(row) {
  const link = row.querySelector("a.name");
  const [artist, album, page, cover] = ["artist", "album", "page", "cover"].map((name) => row.getAttribute(`data-${name}`) ?? "");
  return { url: link?.getAttribute("href") ?? "", title: link?.textContent ?? "", artist, album, page, cover };
}

const rowsOfPage = () => [...document.querySelectorAll("#music .tracks > li")];

/**
 * The songs on all pages of the list that is shown.
 * @returns {Promise<import("./music-queue.js").Song[] | null>} Null if they cannot be loaded.
 */
async function songsOfList() {
  const address = document.querySelector("#music [data-songs]")?.getAttribute("data-songs");
  if (!address) {
    return rowsOfPage().map(songOf);
  }

  const songs = await fetch(address).then((answer) => (answer.ok ? answer.json() : null)).catch(() => null);
  document.getElementById("songs-fault")?.toggleAttribute("hidden", songs !== null);
  return songs;
}

/**
 * @param {import("./music-queue.js").Song} song
 * @param {number} place
 */
function queueRow(song, place) {
  const row = Object.assign(document.createElement("li"), { ariaCurrent: place === queue.place ? "true" : null });
  row.dataset.place = `${place}`;
  const [jump, up, remove] = ["jump", "up", "remove"].map((action) => {
    const button = Object.assign(document.createElement("button"), { className: action === "jump" ? "grow" : "button small round" });
    button.dataset.do = action;
    return button;
  });
  jump.append(
    Object.assign(document.createElement("span"), { className: "name", textContent: song.title }),
    Object.assign(document.createElement("span"), { className: "hint", textContent: song.artist }));
  Object.assign(up, { textContent: "↑", ariaLabel: `Move ${song.title} up` });
  Object.assign(remove, { textContent: "×", ariaLabel: `Remove ${song.title}` });
  row.append(jump, up, remove);
  return row;
}

function show() {
  const song = queue.current;
  queue.save();
  part("#deck").hidden = !song;
  // A long queue is slow to build, so it has rows only while it is open.
  part("#queue ol").replaceChildren(...(part("#queue").hidden ? [] : queue.songs.map(queueRow)));
  rowsOfPage().forEach((row) => (row.ariaCurrent = songOf(row).url === song?.url ? "true" : null));
  if (song) {
    Object.assign(part("#title"), { textContent: song.title, href: song.page });
    part("#artist").textContent = song.artist;
    part("#sleeve").setAttribute("src", song.cover);
  }
}

/** @param {boolean} plays */
function load(plays) {
  const song = queue.current;
  if (!song) {
    audio.removeAttribute("src");
    audio.load();
    return;
  }

  audio.src = song.url;
  audio.currentTime = queue.second;
  if ("mediaSession" in navigator) {
    navigator.mediaSession.metadata = new MediaMetadata({ ...song, artwork: [{ src: song.cover }] });
  }
  if (plays) {
    // A file that does not play is reported by the element's own event.
    audio.play().catch(() => null);
  }
}

/** @param {number} place */
function play(place) {
  if (queue.goTo(place)) {
    load(true);
    show();
  }
}

/** @type {Record<string, (row: Element | null, place: number) => void | Promise<void>>} */
const actions = {
  async play(row) {
    const songs = await songsOfList();
    if (songs) {
      const url = row && songOf(row).url;
      queue.songs = songs;
      play(Math.max(0, songs.findIndex((song) => song.url === url)));
    }
  },
  async shuffle() {
    const songs = await songsOfList();
    if (songs) {
      queue.songs = shuffled(songs);
      play(0);
    }
  },
  async add(row) {
    const songs = row ? [songOf(row)] : await songsOfList();
    const wasEmpty = !queue.current;
    queue.songs = queue.songs.concat(songs ?? []);
    play(wasEmpty ? 0 : -1);
  },
  previous: () => play(audio.currentTime > 3 ? queue.place : Math.max(0, queue.place - 1)),
  next: () => play(queue.place + 1),
  jump: (_, place) => play(place),
  up: (_, place) => queue.moveUp(place),
  remove(_, place) {
    const wasCurrent = place === queue.place;
    queue.remove(place);
    if (wasCurrent) {
      queue.second = 0;
      load(!audio.paused);
    }
  },
  clear() {
    Object.assign(queue, new Queue());
    load(false);
  },
  queue() {
    part("#queue").hidden = !part("#queue").hidden;
    part("[data-do=queue]").ariaExpanded = `${!part("#queue").hidden}`;
  },
};

document.addEventListener("click", async (event) => {
  const pressed = event.target instanceof Element ? event.target.closest("[data-do], .tracks a.name") : null;
  if (pressed && !event.ctrlKey && !event.metaKey && !event.shiftKey) {
    event.preventDefault();
    const row = pressed.closest("li");
    await actions[pressed.getAttribute("data-do") ?? "play"](row, Number(row?.dataset.place));
    show();
  }
});
audio.addEventListener("ended", () => play(queue.place + 1));
audio.addEventListener("error", () => {
  const failed = queue.current;
  part("#artist").textContent = "This browser cannot play it, or the file is away. Try VLC.";
  setTimeout(() => play(queue.current === failed ? queue.place + 1 : -1), 2500);
});
addEventListener("pagehide", () => {
  queue.second = audio.currentTime;
  queue.save();
});
navigator.mediaSession?.setActionHandler("previoustrack", () => actions.previous(null, 0));
navigator.mediaSession?.setActionHandler("nexttrack", () => actions.next(null, 0));

part("main").classList.add("has-script");
browseInPlace(show);
load(false);
show();
