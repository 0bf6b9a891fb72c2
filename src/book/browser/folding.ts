/** What is folded: the contents on a narrow screen, the code on request, and on paper neither tables nor solutions. */
import { part } from "./dom.js";
import { fitToPaper } from "./fit.js";

function foldContents(): void {
  const wide = matchMedia("(min-width: 1081px)");
  const apply = (): boolean => part(".contents details").toggleAttribute("open", wide.matches);
  apply();
  wide.addEventListener("change", apply);
}

function foldCode(): void {
  const button = document.querySelector("button.fold");
  button?.addEventListener("click", () => {
    const open = button.textContent.startsWith("Show");
    document.querySelectorAll("details.code").forEach((details) => details.toggleAttribute("open", open));
    button.textContent = `${open ? "Hide" : "Show"} all code`;
  });
}

function unfoldOnPaper(): void {
  addEventListener("beforeprint", () => {
    const folded = [...document.querySelectorAll<HTMLDetailsElement>("main details:not(.code, [open])")];
    for (const details of folded) details.open = true;
    const restore = fitToPaper();
    const afterwards = (): void => {
      for (const details of folded) details.open = false;
      restore();
    };
    addEventListener("afterprint", afterwards, { once: true });
  });
}

export function setUpFolding(): void {
  foldContents();
  foldCode();
  unfoldOnPaper();
}
