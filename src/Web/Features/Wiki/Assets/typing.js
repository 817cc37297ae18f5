import { pageSignal } from "./page-life.js";
import { UnsentResults } from "./typing-results.js";
import { Attempt, charactersOf } from "./typing-score.js";

/** @param {string} id */
const part = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

const signal = pageSignal();

const outcomeTexts = {
  stored: "Enter brings the next passage.",
  offline: "Lada does not answer. The result waits in this browser, and is stored once Lada is back.",
  expired: "Lada has not stored the result yet. It waits in this browser: reload the page, or sign in again.",
  refused: "Lada has refused the result, because its numbers are not possible.",
};

const choice = document.querySelector("form#choice");
if (choice instanceof HTMLFormElement) {
  choice.addEventListener("change", () => choice.requestSubmit());
}

const exercise = document.querySelector("form#exercise");
const typed = document.querySelector("textarea#typed");
if (exercise instanceof HTMLFormElement && typed instanceof HTMLTextAreaElement) {
  practise(exercise, typed);
}

/**
 * @param {HTMLFormElement} form
 * @param {HTMLTextAreaElement} field
 */
function practise(form, field) {
  const passage = charactersOf(part("passage").textContent ?? "");
  const marks = passage.map((character) => Object.assign(document.createElement("span"), { textContent: character }));
  const advice = part("status").textContent;
  let attempt = new Attempt(passage);
  let latest = { id: "", score: "" };
  part("passage").replaceChildren(...marks);

  const results = new UnsentResults(form, (id, outcome, history) => {
    if (signal.aborted) {
      return;
    }
    if (outcome === "stored") {
      part("history").innerHTML = history;
    }
    if (id === latest.id) {
      part("status").textContent = `${latest.score} ${outcomeTexts[outcome]}`;
    } else if (outcome === "refused") {
      part("status").textContent = `An earlier passage was not stored. ${outcomeTexts.refused}`;
    }
  });

  const store = () => {
    const { correct, keystrokes, mistakes } = attempt;
    const id = results.add({ correct, keystrokes, mistakes, milliseconds: attempt.milliseconds(0) });
    latest = { id, score: `${part("speed").textContent} words a minute, ${part("accuracy").textContent} right.` };
  };

  const showScores = () => {
    const [now, isOver] = [performance.now(), attempt.endedAt !== undefined];
    const seconds = Math.floor(attempt.milliseconds(now) / 1000);
    // The first keys would give a speed of thousands.
    part("speed").textContent = `${isOver || seconds >= 1 ? Math.round(attempt.wordsPerMinute(now)) : 0}`;
    part("accuracy").textContent = `${Math.floor(attempt.accuracy * 100 + 1e-9)}%`;
    part("time").textContent = `${Math.floor(seconds / 60)}:${`${seconds % 60}`.padStart(2, "0")}`;
  };

  /** @param {number} reached How far the text goes with what is still being composed. */
  const show = (reached) => {
    for (const [place, mark] of marks.entries()) {
      mark.className = place === reached ? "here" : attempt.markAt(place) || (place < reached ? "pending" : "");
    }
    const isOver = attempt.endedAt !== undefined;
    form.classList.toggle("finished", isOver);
    part("next").hidden = !isOver;
    field.readOnly = isOver;
    showScores();
  };

  const start = () => {
    attempt = new Attempt(passage);
    latest = { id: "", score: "" };
    field.value = "";
    part("status").textContent = advice;
    show(0);
    field.focus();
  };

  /** @param {boolean} isComposing A dead key's accent is in the field, and counts only once its letter has come. */
  const read = (isComposing) => {
    if (attempt.endedAt !== undefined) {
      return;
    }
    const text = charactersOf(field.value);
    if (!isComposing) {
      attempt.take(text, performance.now());
    }
    show(text.length);
    marks[text.length]?.scrollIntoView({ block: "nearest" });
    if (attempt.endedAt !== undefined) {
      store();
    }
  };

  field.addEventListener("input", (event) => read(event instanceof InputEvent && event.isComposing));
  field.addEventListener("compositionend", () => read(false));
  for (const type of ["paste", "drop"]) {
    field.addEventListener(type, (event) => event.preventDefault());
  }

  // The field's own caret is unseen, so it stays at the end.
  field.addEventListener("click", () => field.setSelectionRange(field.value.length, field.value.length));
  field.addEventListener("keydown", (event) => {
    if (event.isComposing) {
      return;
    }
    if (event.key === "Escape") {
      start();
    } else if (event.key === "Enter" && attempt.endedAt !== undefined) {
      part("next").click();
    } else if (/^(Arrow|Page|Home|Enter)/.test(event.key)) {
      event.preventDefault();
    }
  });
  form.addEventListener("reset", start);
  const timer = setInterval(showScores, 250);
  signal.addEventListener("abort", () => clearInterval(timer));
  field.hidden = false;
  start();
}
