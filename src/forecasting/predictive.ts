/** What forecasts and risk figures share, so that both can come from a fit or from a posterior. */
import type { Fit } from "../estimation/fit.js";
import type { Posterior } from "../bayes/sample.js";
import { quote } from "../numerics/checks.js";
import type { Params } from "../numerics/parameter.js";
import { followingDates } from "./calendar.js";

const POSTERIOR_DRAWS = 200;

export function checkResult(caller: string, result: Fit | Posterior): void {
  if (!["fit", "posterior"].includes(result?.kind))
    throw new Error(`${caller} needs a fit or an awaited posterior, but got ${quote(result)}`);
}

/** A fit's parameters, or evenly spaced draws from a posterior. */
export function parameterSets(result: Fit | Posterior): Params[] {
  if (result.kind === "fit") return [result.params];
  const available = result.logLikelihoods.length;
  const count = Math.min(POSTERIOR_DRAWS, available);
  return Array.from({ length: count }, (_, index) => {
    const draw = Math.floor(((index + 0.5) * available) / count);
    return {
      ...result.fixed,
      ...Object.fromEntries(Object.entries(result.draws).map(([name, draws]) => [name, draws[draw]])),
    };
  });
}

export function targetsOf({ dates }: Fit | Posterior, horizon: number): string[] {
  return (dates && followingDates(dates, horizon)) ?? Array.from({ length: horizon }, (_, step) => `T+${step + 1}`);
}
