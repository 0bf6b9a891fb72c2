/** The parts of nbformat 4 that garchlab reads and writes. */
import { readFileSync } from "node:fs";
import type { Facts } from "../notebook/bundle.js";
import { gatherClaims, type Claim } from "../reproduction/claim.js";
import type { NotebookRun } from "../reproduction/run.js";

export interface Output {
  output_type: string;
  name?: string;
  text?: string | string[];
  data?: Record<string, unknown>;
  metadata?: { garchlab?: Facts; [type: string]: unknown };
}

export interface NotebookCell {
  cell_type: string;
  source: string | string[];
  metadata: { tags?: string[] };
  outputs?: Output[];
  execution_count?: number | null;
}

/** What a notebook says of itself, in its metadata under "garchlab". docs/notebooks.md describes each field. */
export interface About {
  summary?: string;
  finding?: string;
  picture?: string;
  book?: { title?: string; invitation?: string };
  effort?: number;
  /** The record of an executed one. */
  run?: NotebookRun;
}

export interface Notebook {
  cells: NotebookCell[];
  metadata?: { garchlab?: About };
}

/** nbformat lets any text be a list of lines. */
export function joined(text: unknown): string {
  return Array.isArray(text) ? text.join("") : String(text ?? "");
}

export function readNotebook(path: string): Notebook {
  try {
    const notebook = JSON.parse(readFileSync(path, "utf8"));
    if (!Array.isArray(notebook.cells)) throw new Error("it has no cells");
    return notebook;
  } catch (error) {
    throw new Error(`${path} is not a readable notebook (${(error as Error).message})`, { cause: error });
  }
}

/** With Jupyter's own indentation, so that saving there changes few lines. */
export function notebookText(notebook: Notebook): string {
  return `${JSON.stringify(notebook, null, 1)}\n`;
}

export function codesOf({ cells }: Notebook): string[] {
  return cells.filter((cell) => cell.cell_type === "code").map((cell) => joined(cell.source));
}

export function outputsOf({ cells }: Notebook): Output[] {
  return cells.flatMap((cell) => cell.outputs ?? []);
}

export function factsOf(notebook: Notebook): Facts[] {
  return outputsOf(notebook).flatMap((output) => output.metadata?.garchlab ?? []);
}

export function claimsOf(notebook: Notebook): Claim[] {
  return gatherClaims(factsOf(notebook).flatMap(({ claims }) => claims ?? []));
}

export function titleOf({ cells }: Notebook): string | undefined {
  const prose = cells.filter((cell) => cell.cell_type === "markdown").map((cell) => joined(cell.source));
  return /^# (.+)$/m.exec(prose.join("\n"))?.[1];
}
