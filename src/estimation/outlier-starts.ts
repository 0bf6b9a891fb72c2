import { pow } from "../numerics/elementary.js";
import type { Params } from "../numerics/parameter.js";
import type { FitObjective } from "./objective.js";

/** A return this many standard deviations from 0 dominates the likelihood, as a devaluation does. */
const DOMINANT = 10;

/**
 * Further starts for a model that estimates its power, where one day dominates. A small power and a one-sided reaction
 * can swell the variance just in time for that day, if the mean puts the days before it on the right side. Such maxima
 * can be hundreds higher than the ordinary ones, and no ordinary start leads to them.
 */
export function outlierStarts({ coordinates, likelihood }: FitObjective): Params[] {
  const { names, fixed, parameters, scale } = coordinates;
  if (!names.includes("delta") || "delta" in fixed) return [];
  const sorted = likelihood.path.returns.slice().sort();
  const days = sorted.length;
  if (Math.max(-sorted[0], sorted[days - 1]) < DOMINANT * scale) return [];

  const delta = parameters[names.indexOf("delta")].lower;
  const unit = pow(scale, delta);
  const quantile = (share: number): number => sorted[Math.floor(share * days)];
  const error = scale / Math.sqrt(days);
  const fast = [0.3, 0.5, 0.7].map((share) => ({ mu: quantile(share), omega: 0.05 * unit, alpha: 1, beta: 0.5 }));
  const slow = [-3, -1, 1, 3].map((errors) => ({
    mu: quantile(0.5) + errors * error,
    omega: 0.005 * unit,
    alpha: 0.05,
    beta: 0.96,
  }));
  const starts = names.includes("mu") ? [...fast, ...slow] : [fast[0], slow[0]];
  return starts.flatMap((start) => [-0.95, 0.95].map((gamma) => ({ ...start, gamma, delta })));
}
