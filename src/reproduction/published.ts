import { readFileSync } from "node:fs";
import { packageFile } from "../files/package-files.js";
import { checkChoice } from "../numerics/checks.js";
import type { Dataset } from "../papers/datasets.js";
import { isStandIn, type Standing } from "../papers/recipes.js";
import { judge, type Reproduction, type Verdict } from "./verdict.js";

export const PAPERS: readonly string[] = ["egarch-skew", "log-garch", "arch-nct", "kurtosis-acf", "garch-x"];

interface PublishedTable {
  title: string;
  /** Its figures come from the authors' own random data. */
  replicated?: boolean;
  /** Its figures are filled to a common width with zeros, which are no digits of theirs. */
  paddedWithZeros?: boolean;
  columns: string[];
  rows: Record<string, (string | null)[]>;
}

/** A file of data/published/. Figures are text, so that their last printed digit is known. */
export interface Transcript {
  tables: Record<string, PublishedTable>;
  /** The first whose pattern matches a claim's id applies: a `cause` if it differs, a `reading` in any case. */
  notes: { ids: string; cause?: string; reading?: string }[];
}

export interface Claim {
  paper: string;
  id: string;
  published: number;
  /** null for a run time, and where our figure is infinite or does not exist. */
  reproduced: number | null;
  /** "replicated" is a Monte Carlo study of the authors' own simulation. */
  data: Standing | "replicated";
  verdict: Verdict;
  note: string;
}

/** A published table beside ours. */
export interface Comparison {
  kind: "comparison";
  title: string;
  columns: string[];
  rows: { label: string; cells: ({ claim: Claim; printed: string; range?: [number, number] } | null)[] }[];
}

export interface Paper {
  /** Judges a table. `ours` gets the column's name and the parts of the row's name, such as "usd-idr" and "garch". */
  compare(table: string, ours: (column: string, ...row: string[]) => Reproduction): Comparison;
  /** A printed figure, by its id in claims.json. */
  printed(id: string): number;
}

export function readTranscript(paper: string): Transcript {
  return JSON.parse(
    readFileSync(packageFile("data", "published", `${checkChoice("paper", paper, PAPERS)}.json`), "utf8"),
  );
}

const FARTHEST_FIRST: readonly Standing[] = ["simulated", "proxy", "local", "close", "exact"];

export function weakestStanding(datasets: readonly Dataset[]): Standing {
  return FARTHEST_FIRST.find((standing) => datasets.some((dataset) => dataset.standing === standing)) ?? "exact";
}

/** A paper's printed figures, to be compared with results from the given datasets. */
export function published(paper: string, datasets: Record<string, Dataset>): Paper {
  const { tables, notes } = readTranscript(paper);
  const tableOf = (name: string): PublishedTable => tables[checkChoice("table", name, Object.keys(tables))];

  function noteFor(id: string, verdict: Verdict): string {
    const matching = notes.filter(({ ids }) => new RegExp(ids).test(id));
    const cause = verdict === "differs" ? (matching.find((note) => note.cause)?.cause ?? "Unexplained.") : "";
    return [matching.find((note) => note.reading)?.reading, cause].filter(Boolean).join(" ");
  }

  return {
    printed(id) {
      const [name, ...path] = id.split("/");
      const { rows, columns } = tableOf(name);
      const printed = rows[path.slice(0, -1).join("/")]?.[columns.indexOf(path[path.length - 1])];
      if (!printed) throw new Error(`${paper} prints no figure "${id}"`);
      return Number(printed);
    },
    compare(name, ours) {
      const { title, columns, rows, replicated, paddedWithZeros } = tableOf(name);
      const compareRow = ([label, figures]: [string, (string | null)[]]): Comparison["rows"][number] => ({
        label,
        cells: figures.map((printed, index) => {
          if (printed === null) return null;
          const id = `${name}/${label}/${columns[index]}`;
          const named = Object.values(datasets).filter((dataset) => id.split("/").includes(dataset.name));
          const data = replicated ? "replicated" : weakestStanding(named.length > 0 ? named : Object.values(datasets));
          const result = ours(columns[index], ...label.split("/"));
          if (result === undefined) throw new Error(`no result was given for ${id}`);
          const { reproduced, range, ...judged } = judge(
            paddedWithZeros ? printed.replace(/(\.\d+?)0+$/, "$1") : printed,
            result,
          );
          const verdict = isStandIn(data) ? "not compared" : judged.verdict;
          const note =
            result === "run time"
              ? "A run time."
              : isStandIn(data)
                ? `Computed on ${data} data.`
                : noteFor(id, verdict);
          return { claim: { paper, id, published: Number(printed), reproduced, data, verdict, note }, printed, range };
        }),
      });
      return { kind: "comparison", title, columns, rows: Object.entries(rows).map(compareRow) };
    },
  };
}
