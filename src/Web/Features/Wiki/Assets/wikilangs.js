// Suggests titles while one is typed.
const form = document.querySelector("form.lookup");
const list = document.getElementById("titles");
if (form instanceof HTMLFormElement && list) {
  let asking = new AbortController();
  form.addEventListener("input", async () => {
    asking.abort();
    asking = new AbortController();
    const query = new URLSearchParams([...new FormData(form)].map(([name, value]) => [name, `${value}`]));
    try {
      const answer = await fetch(`/api/wikilangs/suggestions?${query}`, { signal: asking.signal });
      /** @type {{ items?: string[] }} */
      const { items = [] } = await answer.json();
      list.replaceChildren(...items.map((title) => new Option(title, title)));
    } catch {
      // A newer question has taken its place, or Lada is away. The form works without suggestions.
    }
  });
}
