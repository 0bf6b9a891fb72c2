/** Replaces each figure's picture by its live chart as it nears the screen, and again when its width changes. */
import type { Chart } from "../../display/charts/theme.js";
import type { Charts } from "../in-page-charts.js";
import { loadAsset, track } from "./dom.js";

const charts = (): Promise<Charts> => loadAsset<Charts>("charts.js");
const chartOf = (figure: Element): Chart => JSON.parse(figure.querySelector("script")?.textContent ?? "");

/** In the light theme, at the chart's own width. */
export async function chartPng(chart: Chart, zoom: number): Promise<Blob> {
  return (await charts()).toBlob(chart, "png", zoom);
}

const drawn = new Map<Element, { width: number; erase?(): void }>();

function forget(figure: Element): void {
  drawn.get(figure)?.erase?.();
  drawn.delete(figure);
}

async function draw(figure: HTMLElement): Promise<void> {
  const area = figure.querySelector(".chart") as HTMLElement;
  const [width, last] = [area.clientWidth, drawn.get(figure)];
  if (width === 0 || last?.width === width) return;
  const state = { ...last, width };
  drawn.set(figure, state);
  const holder = Object.assign(document.createElement("div"), { className: "view" });
  try {
    const erase = await (await charts()).draw(holder, chartOf(figure), width);
    if (drawn.get(figure) !== state) return erase();
    state.erase?.();
    state.erase = erase;
    Object.assign(holder, { role: "figure", ariaLabel: figure.dataset.caption });
    figure.classList.add("live");
  } catch (error) {
    // A saved picture is better than a complaint.
    if (area.querySelector("img")) return;
    Object.assign(holder, {
      className: "view failed",
      textContent: `This chart cannot be drawn: ${(error as Error).message}`,
    });
  }
  area.querySelector(".view")?.remove();
  area.append(holder);
}

async function save(figure: Element, format: "svg" | "png"): Promise<void> {
  const href = URL.createObjectURL(await (await charts()).toBlob(chartOf(figure), format, 3));
  Object.assign(document.createElement("a"), { href, download: `chart.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function watchFigures(): void {
  const near = new Set<HTMLElement>();
  const approach = new IntersectionObserver(
    (entries) => {
      for (const { isIntersecting, target } of entries) near[isIntersecting ? "add" : "delete"](target as HTMLElement);
      near.forEach(draw);
    },
    { rootMargin: "300px" },
  );
  const selector = "figure:has(> .chart):has(> script)";
  track(
    selector,
    (figure) => {
      approach.observe(figure);
      // One made in the page has no picture to show meanwhile, or on paper.
      if (!figure.querySelector("img")) void draw(figure);
    },
    (figure) => {
      approach.unobserve(figure);
      near.delete(figure);
      forget(figure);
    },
  );
  let timer: number | undefined;
  addEventListener("resize", () => {
    clearTimeout(timer);
    timer = window.setTimeout(() => near.forEach(draw), 150);
  });
  document.addEventListener("click", ({ target }) => {
    const format = (target as HTMLElement).dataset?.save as "svg" | "png" | undefined;
    if (format) void save((target as HTMLElement).closest("figure") as Element, format);
  });
}
