import { log } from "../numerics/elementary.js";
import { formatNumber, tableText } from "../display/table.js";
import { escapeHtml, framedTable } from "../display/html.js";
import type { Claim, Comparison } from "./published.js";
import { lastDigit, VERDICTS, type Verdict } from "./verdict.js";
import type { Bundle } from "../notebook/publish.js";

/** A sign as well as a colour, so that neither colour blindness nor a stripped style hides a verdict. */
export const LOOKS: Record<Verdict, { sign: string; colour: string }> = {
  matches: { sign: "✓", colour: "#00785a" },
  close: { sign: "≈", colour: "#0068a5" },
  differs: { sign: "✗", colour: "#bf4a00" },
  "not compared": { sign: "○", colour: "#6b737b" },
};

export function tinted(verdict: Verdict, text: string): string {
  return `<span style="color:${LOOKS[verdict].colour};white-space:nowrap">${escapeHtml(text)}</span>`;
}

export function countVerdicts(claims: Claim[]): [Verdict, number][] {
  return VERDICTS.map((verdict): [Verdict, number] => [
    verdict,
    claims.filter((claim) => claim.verdict === verdict).length,
  ]).filter(([, count]) => count > 0);
}

/** The count of each verdict, as a line of HTML. */
export function verdictKey(claims: Claim[]): string {
  return countVerdicts(claims)
    .map(([verdict, count]) => tinted(verdict, `${LOOKS[verdict].sign} ${verdict}: ${count}`))
    .join(" &nbsp; ");
}

/** To one digit more than the paper prints. */
function likePrinted(value: number, printed: string): string {
  const decimals = Math.round(-log(lastDigit(printed)) / Math.LN10);
  if (decimals < 0 || (Number.isInteger(value) && decimals === 0)) return formatNumber(value);
  return printed.includes("e") ? value.toExponential(3) : value.toFixed(decimals + 1).replace(/^-(?=[0.]*$)/, "");
}

export function comparisonBundle({ title, columns, rows }: Comparison): Bundle {
  const claims = rows.flatMap(({ cells }) => cells.flatMap((cell) => cell?.claim ?? []));
  const notes = [...new Set(claims.map(({ note }) => note).filter(Boolean))];
  const views = rows.map(({ label, cells }) => ({
    label: label.replaceAll("/", " · "),
    cells: cells.map((cell) => {
      if (!cell) return undefined;
      const { claim, printed, range } = cell;
      const value =
        claim.reproduced === null
          ? claim.verdict === "differs"
            ? "none"
            : ""
          : likePrinted(claim.reproduced, printed);
      const note = claim.note ? String(notes.indexOf(claim.note) + 1) : "";
      return {
        printed,
        verdict: claim.verdict,
        ours: `${LOOKS[claim.verdict].sign} ${value}`,
        note,
        range: range && `${formatNumber(range[0])} to ${formatNumber(range[1])}`,
      };
    }),
  }));

  const htmlRows = views.map(({ label, cells }) => [
    escapeHtml(label),
    ...cells.map((cell) => {
      if (!cell) return "";
      const range = cell.range ? `<br><small>${cell.range}</small>` : "";
      return `${cell.note && `<small>[${cell.note}]</small>&nbsp;`}${cell.printed}<br>${tinted(cell.verdict, cell.ours)}${range}`;
    }),
  ]);
  const key = `Published above, ours below. ${verdictKey(claims)}`;
  const footnotes = notes.map((note, index) => `[${index + 1}] ${note}`);
  const textRows = views.map(({ label, cells }) => [
    label,
    ...cells.map((cell) => cell && `${cell.printed} ${cell.ours}${cell.note && ` [${cell.note}]`}`),
  ]);
  const heading = ["", ...columns];
  return {
    data: {
      "text/html": framedTable(title, heading, htmlRows, (column) => column > 0, [key, ...footnotes.map(escapeHtml)]),
      "text/plain": tableText({ kind: "table", title, columns: heading, rows: textRows, notes: footnotes }),
    },
    metadata: { garchlab: { claims } },
  };
}
