// The elements of the bar at the foot of the pages.
import { chooser, icon, make } from "./elements.js";
import { sleepChoices } from "./sleep-timer.js";
import { chapterAt, formatTime, rateChoices } from "./times.js";

/**
 * @param {string} action
 * @param {string} label
 * @param {(Node | string)[]} content
 */
function button(action, label, ...content) {
  const element = make("button", { type: "button", className: "button round", ariaLabel: label, title: label }, ...content);
  element.dataset.do = action;
  return element;
}

/**
 * @param {import("./queue.js").Sound} sound
 * @param {number} place
 * @param {boolean} isCurrent
 */
function queueRow(sound, place, isCurrent) {
  const words = [make("span", { className: "name" }, sound.title), make("span", { className: "hint" }, sound.artist)];
  const jump = make("button", { type: "button", className: "grow" }, ...words);
  jump.dataset.do = "jump";
  const tools = [button("up", `Move ${sound.title} up`, icon("up")), button("remove", `Remove ${sound.title}`, icon("close"))];
  tools.forEach((tool) => tool.classList.add("small"));
  const row = make("li", { ariaCurrent: isCurrent ? "true" : null }, jump, ...tools);
  row.dataset.place = `${place}`;
  return row;
}

export class BarView {
  #cover = make("img", { alt: "", width: 52, height: 52 });
  #title = make("a", { className: "name", id: "title" });
  #artist = make("span", { className: "hint", id: "artist" });
  #trouble = make("p", { className: "warning", role: "alert", hidden: true });
  #clock = make("span", { className: "hint clock" });
  #play = button("play", "Play", icon("play"), icon("pause"));
  #sleepLabel = make("span");
  #sleep = button("sleep", "Sleep timer", icon("moon"), this.#sleepLabel);
  #more = button("more", "Queue and more", icon("list"));
  #favorite = make("button", { type: "button", className: "button small favorite" }, icon("heart"), "Favourite");
  #panel = make("div", { className: "panel", id: "queue", hidden: true });

  element = make("section", { className: "deck", id: "deck", ariaLabel: "Player", hidden: true });

  /**
   * @param {import("./bar.js").Bar} bar
   * @param {HTMLElement} seekBar
   */
  constructor(bar, seekBar) {
    this.bar = bar;
    this.#favorite.dataset.do = "favorite";
    this.#play.classList.add("primary");
    this.#more.ariaExpanded = "false";
    this.element.toggleAttribute("data-lasting");
    this.element.append(
      this.#panel,
      bar.toast.element,
      this.#trouble,
      seekBar,
      this.#cover,
      make("div", { className: "now" }, this.#title, this.#artist),
      make("div", { className: "actions transport" },
        button("previous", "Previous", icon("back")), this.#play, button("next", "Next", icon("skip"))),
      make("div", { className: "actions extras" }, this.#clock, this.#sleep, this.#more),
      bar.audio);
  }

  /** @param {string | null} text */
  showTrouble(text) {
    this.#trouble.hidden = text === null;
    this.#trouble.replaceChildren(icon("alert"), text ?? "");
  }

  /** @param {boolean} isFavorite */
  showFavorite(isFavorite) {
    this.#favorite.ariaPressed = `${isFavorite}`;
  }

  get isFavorite() {
    return this.#favorite.ariaPressed === "true";
  }

  get isOpen() {
    return !this.#panel.hidden;
  }

  /** @param {boolean} isOpen */
  setOpen(isOpen) {
    this.#panel.hidden = !isOpen;
    this.#more.ariaExpanded = `${isOpen}`;
    this.draw();
  }

  /** What changes while it plays. */
  drawState() {
    const { loader, sleepTimer } = this.bar;
    this.element.classList.toggle("playing", loader.isMeantToPlay);
    this.#play.ariaLabel = loader.isMeantToPlay ? "Pause" : "Play";
    this.#play.title = this.#play.ariaLabel;
    this.#clock.textContent = loader.plan ? `${formatTime(loader.position)} / ${formatTime(loader.duration)}` : "";
    this.#sleepLabel.textContent = sleepTimer.label;
    this.#sleep.classList.toggle("round", sleepTimer.label === "");
  }

  draw() {
    const sound = this.bar.queue.current;
    this.element.hidden = !sound;
    if (sound) {
      this.#title.textContent = sound.title;
      this.#title.href = sound.page;
      this.#artist.textContent = sound.artist;
      this.#cover.src = sound.cover;
    }
    for (const row of document.querySelectorAll("main [data-sound]")) {
      row.ariaCurrent = JSON.parse(row.getAttribute("data-sound") ?? "").item === sound?.item ? "true" : null;
    }

    // A long queue is slow to build, so it has rows only while it is open.
    this.#panel.replaceChildren(...(sound && this.isOpen ? this.#listPanel(sound) : []));
    this.drawState();
  }

  /** @param {import("./queue.js").Sound} sound */
  #listPanel(sound) {
    const { queue } = this.bar;
    const clear = make("button", { type: "button", className: "button small" }, "Clear");
    clear.dataset.do = "clear";
    const save = make("a", { className: "button small", href: `/playlists/save/${sound.item}` }, icon("plus"), "Playlist");
    return [
      make("div", { className: "pairs" }, ...this.#listChoices(sound)),
      make("div", { className: "actions" }, this.#favorite, save),
      make("div", { className: "heading" }, make("h2", {}, "Queue"), clear),
      make("ol", { className: "rows" }, ...queue.sounds.map((one, place) => queueRow(one, place, place === queue.place))),
    ];
  }

  /** @param {import("./queue.js").Sound} sound */
  #listChoices(sound) {
    const { audio, loader, sleepTimer } = this.bar;
    const volume = make("input", { type: "range", min: "0", max: "1", step: "0.05", value: `${audio.volume}` });
    volume.addEventListener("input", () => this.bar.setVolume(volume.valueAsNumber));
    const choices = [
      chooser("Stop playing", sleepChoices, sleepTimer.choice, (choice) => {
        sleepTimer.set(choice);
        this.drawState();
      }),
      make("label", {}, "Volume", volume),
    ];
    if (sound.isSpoken) {
      choices.push(chooser("Speed", rateChoices(audio.playbackRate), `${audio.playbackRate}`, (rate) => this.bar.setRate(Number(rate))));
    }

    const chapters = loader.plan?.chapters ?? [];
    if (chapters.length > 0) {
      const titles = chapters.map(({ start, title }, i) => ({ id: `${i}`, label: `${formatTime(start)} ${title}` }));
      choices.push(chooser("Chapter", titles, `${chapterAt(chapters, loader.position)}`, (i) => loader.seek(chapters[Number(i)].start)));
    }
    return choices;
  }
}
