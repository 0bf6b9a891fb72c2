/// <reference lib="dom" />
/** Runs in the book's pages: replaces each picture by its live chart as it nears the screen, and folds the code. */
import { Error as errorsOnly, logger, parse, View } from "vega";
import { compile } from "vega-lite";
import { Handler } from "vega-tooltip";

async function enliven(figure: Element): Promise<void> {
  const container = figure.querySelector(".chart") as HTMLElement;
  const { spec } = compile(JSON.parse(figure.querySelector("script")?.textContent ?? ""), {
    logger: logger(errorsOnly),
  });
  // Holding the picture's height keeps the page from jumping.
  container.style.minHeight = `${container.offsetHeight}px`;
  await new View(parse(spec), { renderer: "canvas", container, hover: true, tooltip: new Handler().call }).runAsync();
  figure.classList.add("live");
}

const watcher = new IntersectionObserver(
  (entries) => {
    for (const { isIntersecting, target } of entries) {
      if (!isIntersecting) continue;
      watcher.unobserve(target);
      void enliven(target);
    }
  },
  { rootMargin: "300px" },
);
document.querySelectorAll("figure:has(script)").forEach((figure) => watcher.observe(figure));

const button = document.querySelector(".contents button") as HTMLElement;
button.addEventListener("click", () => {
  const open = button.textContent.startsWith("Show");
  document.querySelectorAll("details.code").forEach((details) => details.toggleAttribute("open", open));
  button.textContent = `${open ? "Hide" : "Show"} all code`;
});
