import { escapeHtml, pageHtml } from "../display/html.js";
import { claimsOf, factsOf, titleOf, type Notebook } from "../kernel/ipynb.js";
import type { Claim } from "../reproduction/claim.js";
import { conclusionsHtml } from "../reproduction/conclusions.js";
import { scorecard } from "../reproduction/scorecard.js";
import { VERDICTS } from "../reproduction/verdict.js";
import { LOOKS, scorecardHtml } from "../reproduction/verdict-view.js";
import { BOOK_HEAD } from "./page.js";

function verdictBar(claims: Claim[]): string {
  const { results } = scorecard(claims);
  const bar = VERDICTS.map(
    (verdict) => `<span style="flex:${results[verdict]};background:${LOOKS[verdict].colour}"></span>`,
  );
  return `<div class="result"><div class="bar">${bar.join("")}</div><p>${scorecardHtml(claims)}</p></div>`;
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
