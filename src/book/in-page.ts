/// <reference lib="dom" />
/** book.js, which runs in every page. It is small: Vega and the book's text are loaded when they are first needed. */
import { chartPng, watchFigures } from "./browser/figures.js";
import { watchWidths } from "./browser/fit.js";
import { setUpFolding } from "./browser/folding.js";
import { setUpSearch } from "./browser/search.js";
import { applyTheme, setUpThemeButton } from "./browser/theme.js";

applyTheme();
Object.assign(globalThis, { garchlabBook: { chartPng } });
document.addEventListener("DOMContentLoaded", () => {
  for (const setUp of [setUpFolding, setUpThemeButton, setUpSearch, watchFigures, watchWidths]) setUp();
});
