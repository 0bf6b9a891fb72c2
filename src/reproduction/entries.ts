/** The printed numbers of a table, each with what the transcript says that it is. */
import { STATISTICS, type Kind, type Position, type Statistic, type Term, type Transcript } from "./transcript.js";
import type { Scale } from "./verdict.js";

export interface Entry {
  /** As in claims.json: table, row and column. */
  id: string;
  table: string;
  row: string;
  column: string;
  printed: string;
  /** Every name that applies to it: the parts of its id, the table's `within`, its parameter and its statistic. */
  names: string[];
  parameter?: string;
  statistic?: Statistic;
  scale?: Scale;
  kind: Kind;
  /** It comes from the authors' own random data. */
  replicated: boolean;
  /** Its labels on the two sides of the table. */
  down: string[];
  across: string[];
}

const SCALES: Partial<Record<Statistic, Scale>> = {
  "log-likelihood": "log-likelihood",
  "log-marginal-likelihood": "log-likelihood",
  aic: "deviance",
  bic: "deviance",
  "bayes-factor": "deviance",
};

/** Whether a key such as "usd-idr/garch" applies to a number with these names. */
export function applies(key: string, names: readonly string[]): boolean {
  return key.split("/").every((part) => names.includes(part));
}

export const depthOf = (key: string): number => key.split("/").length;

export function entriesOf(transcript: Transcript, table: string): Entry[] {
  const { columns, rows, within = [], layout, replicated = false, terms: own } = transcript.tables[table];
  // Later ones prevail: the table's over the paper's, and those with more parts over those with fewer.
  const terms = [transcript.terms, own]
    .flatMap((given) => Object.entries(given ?? {}))
    .map(([key, term]): [string, Term] => [key, typeof term === "string" ? { label: term } : term])
    .sort(([first], [second]) => depthOf(first) - depthOf(second));
  const depth = Math.max(...Object.keys(rows).map(depthOf));
  const { down, across } = layout ?? { down: [...Array(depth).keys()], across: ["column" as const] };

  function entryAt(row: string, column: string, printed: string): Entry {
    const parts = [...within, ...row.split("/"), column];
    const relevant = terms.filter(([key]) => applies(key, parts));
    const named = STATISTICS.findLast((statistic) => parts.some((part) => part.toLowerCase() === statistic));
    const meaning: Term = Object.assign({ statistic: named }, ...relevant.map(([, term]) => term));
    const { parameter, statistic, kind = "result" } = meaning;
    const labelAt = (position: Position): string => {
      const part = position === "column" ? column : (row.split("/")[position] ?? "");
      // A key's label is that of its last part.
      return (
        relevant.findLast(([key, { label }]) => label !== undefined && key.split("/").at(-1) === part)?.[1].label ??
        part
      );
    };
    return {
      ...{ id: `${table}/${row}/${column}`, table, row, column, printed },
      ...{ parameter, statistic, scale: statistic && SCALES[statistic], kind, replicated },
      names: [...parts, ...(parameter ? [parameter] : []), ...(statistic ? [statistic] : [])],
      down: down.map(labelAt),
      across: across.map(labelAt),
    };
  }

  return Object.entries(rows).flatMap(([row, figures]) =>
    figures.flatMap((printed, index) => (printed === null ? [] : entryAt(row, columns[index], printed))),
  );
}
