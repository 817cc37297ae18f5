// Keeps the unfinished tasks on /admin moving, and reloads the page when one ends.

/** @typedef {{ state: string, progress: number, summary: string | null }} Task */

const pollMilliseconds = 700;

/**
 * @param {HTMLElement} row
 * @param {Task} task
 */
function show(row, task) {
  row.querySelector("progress")?.setAttribute("value", String(task.progress));
  row.querySelector(".state")?.replaceChildren(task.state);
  if (task.summary) {
    row.querySelector(".summary")?.replaceChildren(task.summary);
  }
}

/** @param {HTMLElement} row */
async function follow(row) {
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, pollMilliseconds));

    // While Lada restarts there is no answer, and the task carries on afterwards.
    const answer = await fetch(`/api/tasks/${row.dataset.unfinished}`).catch(() => null);
    if (!answer || answer.status >= 500) {
      continue;
    }

    /** @type {Task} */
    const task = await answer.json();
    if (task.state !== "queued" && task.state !== "running") {
      location.reload();
      return;
    }

    show(row, task);
  }
}

for (const row of document.querySelectorAll(".task")) {
  if (row instanceof HTMLElement && row.dataset.unfinished) {
    void follow(row);
  }
}
