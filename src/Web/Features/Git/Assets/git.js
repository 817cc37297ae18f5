// Colours the code on a repository's pages.
import { offerCopying } from "./copy.js";

offerCopying();

// Longer code would hold up the page.
const longest = 300_000;

/** @type {Record<string, string>} Names and endings that the library does not know by itself. */
const languages = {
  pkgbuild: "bash", install: "bash", csproj: "xml", props: "xml", cshtml: "xml", vue: "xml", service: "ini", conf: "ini",
};

const blocks = [...document.querySelectorAll("code[data-file], code[data-language]")].filter((code) => code.textContent.length < longest);
if (blocks.length > 0) {
  const { default: highlighter } = await import("./highlight.min.js");
  for (const code of blocks) {
    const ending = (code.getAttribute("data-language") ?? code.getAttribute("data-file") ?? "").toLowerCase().split(".").at(-1) ?? "";
    const interpreter = /^#!\S*?(?:env +)?([a-z]+)[\d.]*(?:\s|$)/.exec(code.textContent)?.[1];
    const language = [ending, languages[ending], interpreter].find((name) => typeof name === "string" && highlighter.getLanguage(name));
    if (language) {
      code.innerHTML = highlighter.highlight(code.textContent, { language, ignoreIllegals: true }).value;
    }
  }
}
