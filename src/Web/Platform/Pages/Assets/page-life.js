// While something plays, pages are swapped in place. A page's script then runs once for each visit, and must end with it.

let life = new AbortController();

/** It is aborted when the page that is shown now gives way to another. */
export function pageSignal() {
  return life.signal;
}

export function endPage() {
  life.abort();
  life = new AbortController();
}
