import type { FrozenDistribution } from "../distributions/frozen.js";
import type { Fit } from "../estimation/fit.js";
import { toParts } from "../model/model.js";
import type { Posterior } from "../bayes/sample.js";
import { checkKeys, checkProbability } from "../numerics/checks.js";
import { checkResult, parameterSets, targetsOf } from "./predictive.js";
import { Stepper } from "./stepper.js";

/** Both figures are losses, so positive, in the units of the returns. */
export interface Risk {
  kind: "risk";
  level: number;
  /** The day that they are for: the one after the last return. */
  target: string;
  valueAtRisk: number;
  expectedShortfall: number;
}

/** Refuses 0.01 for 0.99, which would silently give a gain where a loss was meant. */
export function checkLevel(level: number): number {
  if (checkProbability("level", level) > 0.5) return level;
  throw new Error(
    `level is a confidence level and must exceed 0.5, but is ${level}; for the worst 1% of days give 0.99`,
  );
}

/** The quantile of z below which 1 − level of it lies, and the mean of z there. */
export function lowerTail(distribution: FrozenDistribution, level: number): { quantile: number; mean: number } {
  const quantile = distribution.quantile(1 - level);
  return { quantile, mean: distribution.expect((z) => z, -Infinity, quantile) / (1 - level) };
}

/**
 * Value at risk and expected shortfall for the next day, at `level` 0.99 unless given. From a posterior they are
 * those of the predictive distribution. For later days, use `forecast` with `quantiles`.
 */
export function risk(result: Fit | Posterior, options: { level?: number } = {}): Risk {
  checkResult("risk", result);
  checkKeys("risk options", options, ["level"]);
  const level = checkLevel(options.level ?? 0.99);
  const day = result.returns.length;
  const distributions = parameterSets(result).map((params) => {
    const parts = toParts({ model: result.model, params });
    const stepper = new Stepper(parts, result.returns, 1, { sampleLength: day });
    return { distribution: parts.distribution, mean: stepper.mean(day), deviation: Math.sqrt(stepper.variance(day)) };
  });
  const average = (term: (entry: (typeof distributions)[number], z: number) => number, at: number): number =>
    distributions.reduce((sum, entry) => sum + term(entry, (at - entry.mean) / entry.deviation), 0) /
    distributions.length;

  // The mixture's quantile lies among its members', from whose mean Newton's method needs few steps.
  let cut = average(({ distribution, mean, deviation }) => mean + deviation * distribution.quantile(1 - level), 0);
  for (let round = 0; round < (distributions.length > 1 ? 5 : 0); round++) {
    cut -=
      (average(({ distribution }, z) => distribution.cdf(z), cut) - (1 - level)) /
      average(({ distribution, deviation }, z) => distribution.density(z) / deviation, cut);
  }
  const tail = average(
    ({ distribution, mean, deviation }, limit) => distribution.expect((z) => mean + deviation * z, -Infinity, limit),
    cut,
  );
  return {
    kind: "risk",
    level,
    target: targetsOf(result, 1)[0],
    valueAtRisk: -cut,
    expectedShortfall: -tail / (1 - level),
  };
}
