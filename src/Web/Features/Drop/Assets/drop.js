// Uploads what is chosen, dropped or pasted, one file after the other, each with a bar.
import { make } from "./elements.js";
import { pageSignal } from "./page-life.js";

const signal = pageSignal();
const listAddress = location.pathname;
const form = /** @type {HTMLFormElement} */ (document.getElementById("upload"));
const chooser = /** @type {HTMLInputElement} */ (form.elements.namedItem("file"));
const uploads = /** @type {HTMLElement} */ (document.getElementById("uploads"));
let queue = Promise.resolve();
let waiting = 0;

// The bytes that are free, as far as this page knows; null while no upload is under way.
/** @type {number | null} */
let room = null;

async function refreshList() {
  const page = new DOMParser().parseFromString(await (await fetch(listAddress)).text(), "text/html");
  const list = page.getElementById("dropped");
  if (list) {
    document.getElementById("dropped")?.replaceWith(list);
  }
}

/**
 * Only XMLHttpRequest tells how far an upload is.
 * @param {File} file
 * @param {HTMLProgressElement} bar
 * @param {AbortSignal} cancel
 * @returns {Promise<string | null>} Why it has failed.
 */
function send(file, bar, cancel) {
  const body = new FormData(form);
  body.set("file", file);
  const request = new XMLHttpRequest();
  request.upload.addEventListener("progress", (event) => (bar.value = event.loaded / event.total));
  cancel.addEventListener("abort", () => request.abort());
  return new Promise((resolve) => {
    request.addEventListener("loadend", () => {
      const isText = request.getResponseHeader("Content-Type")?.startsWith("text/plain");
      resolve(request.status === 201 || cancel.aborted ? null : isText ? request.responseText : "It was cut off, or is a folder.");
    });
    request.open("POST", form.action);
    request.send(body);
  });
}

/**
 * A browser does not show an answer that comes while it is still sending, so the room is checked first.
 * Loading the list for each file would make a thousand small ones slow.
 * @param {File} file
 */
async function reserveRoom(file) {
  if (room === null || file.size > room) {
    await refreshList().catch(() => null);
    room = Number(document.getElementById("dropped")?.dataset.room);
  }
  if (file.size > room) {
    return false;
  }
  room -= file.size;
  return true;
}

/** @param {File} file */
function enqueue(file) {
  const [bar, cancel] = [make("progress", { value: 0, ariaLabel: file.name }), new AbortController()];
  const stop = make("button", { className: "button small", textContent: "Cancel" });
  const [row, words] = [make("li", { className: "download" }), make("div", { className: "grow" })];
  const remove = () => {
    row.remove();
    uploads.hidden = uploads.childElementCount === 0;
  };
  stop.addEventListener("click", () => {
    cancel.abort();
    remove();
  });
  words.append(make("span", { className: "name", textContent: file.name }), bar);
  row.append(words, stop);
  uploads.append(row);
  uploads.hidden = false;

  waiting++;
  queue = queue.then(async () => {
    let fault = null;
    if (!cancel.signal.aborted) {
      fault = (await reserveRoom(file)) ? await send(file, bar, cancel.signal) : "It does not fit into the free space.";
    }
    waiting--;
    if (waiting === 0) {
      room = null;
      await refreshList().catch(() => null);
    }
    if (fault) {
      bar.replaceWith(make("span", { className: "trouble", textContent: fault }));
      stop.textContent = "Dismiss";
    } else {
      remove();
    }
  });
}

/** @param {FileList | null | undefined} files */
const take = (files) => [...(files ?? [])].forEach(enqueue);

chooser.addEventListener("change", () => {
  take(chooser.files);
  chooser.value = "";
});
document.addEventListener("paste", (event) => take(event.clipboardData?.files), { signal });
for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
  document.addEventListener(type, (event) => {
    event.preventDefault();
    form.classList.toggle("ready", type === "dragover");
    take(type === "drop" ? event.dataTransfer?.files : null);
  }, { signal });
}

form.querySelector("button")?.remove();
document.getElementById("invitation")?.replaceChildren("Drop files anywhere on this page.");
