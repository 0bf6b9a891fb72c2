/** What moved between two runs, and what changed with it. */
import { keyOf, type Claim } from "./claim.js";
import type { NotebookRun, UsedFile } from "./run.js";

export interface Run {
  claims: Claim[];
  /** Empty for a folder that has no run.json. */
  notebooks: NotebookRun[];
}

export interface PaperReport {
  paper: string;
  compared: number;
  /** One line for each claim that moved. */
  moved: string[];
  /** What differs between the runs of its notebook; undefined if either has no record. */
  changes?: string[];
}

export const papersOf = ({ claims }: Run): string[] => [...new Set(claims.map(({ paper }) => paper))];

const FIELDS = {
  reproduced: "ours",
  verdict: "verdict",
  published: "printed",
  cause: "cause",
  underCause: "under the cause",
  data: "data",
  kind: "kind",
} as const;

function movement(before?: Claim, after?: Claim): string[] {
  if (!before || !after) return [before ? "gone" : "new"];
  return (Object.keys(FIELDS) as (keyof typeof FIELDS)[])
    .filter((field) => before[field] !== after[field])
    .map((field) => `${FIELDS[field]} ${before[field] ?? "none"} → ${after[field] ?? "none"}`);
}

export function changedFiles(before: UsedFile[], after: UsedFile[]): string[] {
  const [first, second] = [before, after].map(
    (files) => new Map(files.map(({ role, file, sha256, codeSha256 }) => [`${role} ${file}`, codeSha256 ?? sha256])),
  );
  return [...new Set([...first.keys(), ...second.keys()])].flatMap((name) => {
    const [was, is] = [first.get(name), second.get(name)];
    if (was === is) return [];
    return `${name}: ${!was ? "newly used" : !is ? "no longer used" : `${was.slice(0, 12)} → ${is.slice(0, 12)}`}`;
  });
}

function changesBetween(before: NotebookRun, after: NotebookRun): string[] {
  const files = changedFiles(before.files, after.files);
  const version = before.version === after.version ? [] : [`version of garchlab: ${before.version} → ${after.version}`];
  if (files.length + version.length > 0) return [...files, ...version];
  // These are told last, as they nearly always differ and should not matter.
  const others = (["commit", "clean", "engine", "system"] as const)
    .filter((field) => before[field] !== after[field])
    .map((field) => `${field} ${before[field]} → ${after[field]}`);
  return [`no input file, and not the version${others.length > 0 ? `; only ${others.join(", ")}` : ""}`];
}

/** One report for each paper that both runs have. Numbers must agree to the last bit. */
export function compareRuns(before: Run, after: Run): PaperReport[] {
  return papersOf(after)
    .filter((paper) => papersOf(before).includes(paper))
    .map((paper) => {
      const [first, second] = [before, after].map(
        ({ claims }) => new Map(claims.filter((claim) => claim.paper === paper).map((claim) => [keyOf(claim), claim])),
      );
      const keys = [...new Set([...first.keys(), ...second.keys()])];
      const moved = keys.flatMap((key) => {
        const fields = movement(first.get(key), second.get(key));
        return fields.length > 0 ? `${key}: ${fields.join("; ")}` : [];
      });
      const [was, is] = [before, after].map(({ notebooks }) => notebooks.find(({ papers }) => papers.includes(paper)));
      return { paper, compared: keys.length, moved, changes: was && is && changesBetween(was, is) };
    });
}
