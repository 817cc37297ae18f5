/** Shows the buttons that copy an address. Without them it is selected and copied by hand. */
export function offerCopying() {
  for (const button of document.querySelectorAll("button[data-copy][hidden]")) {
    const field = button.parentElement?.querySelector("input");
    const label = button.querySelector("span");
    if (!field || !label) {
      continue;
    }
    button.removeAttribute("hidden");
    field.addEventListener("focus", () => field.select());
    button.addEventListener("click", async () => {
      field.select();
      // The clipboard's own interface needs https, which a home network seldom has.
      const isCopied = await (navigator.clipboard?.writeText(field.value).then(() => true, () => false) ?? document.execCommand("copy"));
      label.textContent = isCopied ? "Copied" : "Press Ctrl+C";
      setTimeout(() => (label.textContent = "Copy"), 2000);
    });
  }
}

offerCopying();
