/** The count of verdicts, the same wherever it is told: results apart from ranks, and no inputs or run times. */
import { CAUSES, type Cause, type Claim } from "./claim.js";
import { VERDICTS, type Verdict } from "./verdict.js";

export type Tally = Record<Verdict | Cause | "total", number>;

export interface Scorecard {
  results: Tally;
  ranks: Tally;
}

function tally(claims: readonly Claim[]): Tally {
  const counts = [...VERDICTS, ...CAUSES].map((name) => [
    name,
    claims.filter(({ verdict, cause }) => verdict === name || cause === name).length,
  ]);
  return { total: claims.length, ...Object.fromEntries(counts) };
}

export function scorecard(claims: readonly Claim[]): Scorecard {
  return {
    results: tally(claims.filter(({ kind }) => kind === "result")),
    ranks: tally(claims.filter(({ kind }) => kind === "rank")),
  };
}

/** One line for results and one for ranks, where there are any. `dress` may turn a verdict's count into HTML. */
export function scorecardLines(
  claims: readonly Claim[],
  dress: (verdict: Verdict, text: string) => string = (_, text) => text,
): string[] {
  return Object.entries(scorecard(claims))
    .filter(([, counts]) => counts.total > 0)
    .map(([name, counts]: [string, Tally]) => {
      const causes = ` (${CAUSES.map((cause) => `${cause} ${counts[cause]}`).join(", ")})`;
      const verdicts = VERDICTS.filter((verdict) => counts[verdict] > 0).map(
        (verdict) => dress(verdict, `${verdict} ${counts[verdict]}`) + (verdict === "differs" ? causes : ""),
      );
      return `${counts.total} ${counts.total === 1 ? name.slice(0, -1) : name}: ${verdicts.join(", ")}`;
    });
}
