import { Attempt, charactersOf } from "./typing-score.js";

/** @param {string} id */
const part = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

const choice = document.querySelector("form#choice");
if (choice instanceof HTMLFormElement) {
  choice.addEventListener("change", () => choice.submit());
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
  part("passage").replaceChildren(...marks);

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
      void store(form, attempt);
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
  setInterval(showScores, 250);
  field.hidden = false;
  start();
}

/**
 * @param {HTMLFormElement} form
 * @param {Attempt} attempt
 */
async function store(form, attempt) {
  const body = new FormData(form);
  const { correct, keystrokes, mistakes } = attempt;
  const id = Math.random().toString(36).slice(2);
  for (const [name, value] of Object.entries({ id, correct, keystrokes, mistakes, milliseconds: attempt.milliseconds(0) })) {
    body.set(name, `${value}`);
  }

  const score = `${part("speed").textContent} words a minute, ${part("accuracy").textContent} right.`;
  for (const pause of [0, 2000, 8000]) {
    await (pause && new Promise((resume) => setTimeout(resume, pause)));
    const answer = await fetch(form.action, { method: "POST", body, keepalive: true }).catch(() => null);
    if (answer?.ok && !answer.redirected) {
      part("history").innerHTML = await answer.text();
      part("status").textContent = `${score} Enter brings the next passage.`;
      return;
    }
    part("status").textContent = `${score} Lada has not stored this result.`;
  }
}
