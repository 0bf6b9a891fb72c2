import { log, pow } from "../numerics/elementary.js";
import { toParts, type Calibrated } from "../model/model.js";
import { expectedLevel } from "./log-linear.js";
import { simulate } from "./simulate.js";

/** The share of a shock to the variance (or to its log or power) that is left a day later, such as α + β. */
export function persistence(calibrated: Calibrated): number {
  const { model, variance, distribution } = toParts(calibrated);
  return model.variance.dynamics(variance, distribution).persistence;
}

/** Days until half of a shock has faded; Infinity if it never does. */
export function halfLife(calibrated: Calibrated): number {
  const rate = Math.abs(persistence(calibrated));
  return rate < 1 - 1e-12 ? log(0.5) / log(rate) : Infinity;
}

/**
 * E σ², the level that variance forecasts tend to; Infinity if shocks never fade. A regressor counts at its average effect.
 * APARCH has a closed form for σ^δ only, so its figure rests on a fixed simulation of a million days.
 */
export function longRunVariance(calibrated: Calibrated): number {
  const { model, variance, distribution } = toParts(calibrated);
  const dynamics = model.variance.dynamics(variance, distribution);
  if (!(Math.abs(dynamics.persistence) < 1 - 1e-12)) return Infinity;
  if (dynamics.form === "log") return expectedLevel(dynamics, distribution);
  const level = dynamics.intercept / (1 - dynamics.persistence);
  if (dynamics.power === 2) return level;
  const path = simulate(model, calibrated.params, { length: 1_000_000, seed: "long run" }).variance;
  const average = (power: number): number => path.reduce((sum, value) => sum + pow(value, power), 0) / path.length;
  // The known mean of σ^δ corrects most of the simulation's error.
  return average(1) * pow(level / average(dynamics.power / 2), 2 / dynamics.power);
}
