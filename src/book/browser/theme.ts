/** The theme follows the system's until the reader chooses one. */
import { part } from "./dom.js";

const KEY = "garchlab theme";
const system = matchMedia("(prefers-color-scheme: dark)");
let chosen: string | null = null;

export function applyTheme(): void {
  try {
    chosen ??= localStorage.getItem(KEY);
  } catch {
    // A browser may forbid storage.
  }
  const theme = chosen ?? (system.matches ? "dark" : "light");
  document.documentElement.dataset.theme = theme;
  document.querySelector("button.theme")?.setAttribute("aria-pressed", String(theme === "dark"));
}

export function setUpThemeButton(): void {
  applyTheme();
  system.addEventListener("change", applyTheme);
  part("button.theme").addEventListener("click", () => {
    chosen = document.documentElement.dataset.theme === "dark" ? "light" : "dark";
    applyTheme();
    try {
      localStorage.setItem(KEY, chosen);
    } catch {
      // The choice then lasts for this page.
    }
  });
}
