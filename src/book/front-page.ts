import { escapeHtml, pageHtml } from "../display/html.js";
import type { Claim } from "../reproduction/published.js";
import { conclusionsHtml } from "../notebook/conclusions.js";
import { factsOf, titleOf, type Notebook } from "../kernel/ipynb.js";
import { countVerdicts, LOOKS, verdictKey } from "../reproduction/verdict-view.js";
import { BOOK_HEAD } from "./page.js";

export function claimsOf(notebook: Notebook): Claim[] {
  return factsOf(notebook).flatMap(({ claims }) => claims ?? []);
}

function verdictBar(claims: Claim[]): string {
  const bar = countVerdicts(claims)
    .map(([verdict, count]) => `<span style="flex:${count};background:${LOOKS[verdict].colour}"></span>`)
    .join("");
  return `<div class="result"><div class="bar">${bar}</div><p>${claims.length} published figures. &nbsp; ${verdictKey(claims)}</p></div>`;
}

function section([name, notebook]: [string, Notebook]): string {
  const facts = factsOf(notebook);
  const claims = claimsOf(notebook);
  const conclusions = facts.flatMap((fact) => fact.conclusions ?? []);
  const data = facts
    .flatMap((fact) => fact.datasets ?? [])
    .map((dataset) => `${dataset.name} (<b>${dataset.standing}</b>)`);
  const heading = `<h2><a href="${escapeHtml(encodeURI(name))}.html">${escapeHtml(titleOf(notebook) ?? name)}</a></h2>`;
  if (claims.length === 0) return `${heading}<p>${escapeHtml(notebook.metadata?.garchlab?.summary ?? "")}</p>`;
  return [
    heading,
    verdictBar(claims),
    `<div class="result"><p>Data: ${data.join(", ")}.</p></div>`,
    conclusionsHtml(conclusions),
  ].join("\n");
}

export function frontPage(notebooks: [string, Notebook][]): string {
  const claims = notebooks.flatMap(([, notebook]) => claimsOf(notebook));
  const body = `<main>
<h1>garchlab: five papers on volatility, number by number</h1>
<p>Each chapter refits a paper's models and sets every printed figure beside ours. A figure <b>matches</b> if it is within one unit
of its last digit, and is <b>close</b> if it is within two standard errors, inside the central 95% of our replications, or
otherwise within 1%. If not, it <b>differs</b>, with a note on why. Run times, and results on proxy or simulated data, are
<b>not compared</b>. All verdicts are in <a href="claims.json">claims.json</a>.</p>
${claims.length > 0 ? verdictBar(claims) : ""}
${notebooks.map(section).join("\n")}
</main>`;
  return pageHtml("garchlab", body, BOOK_HEAD);
}
