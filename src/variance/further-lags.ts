/** The passes that higher orders add to the quadratic recursion. Before the first day, e² and σ² are `level`. */
import type { Slopes } from "../distributions/distribution.js";
import type { Path } from "./variance-model.js";

/** Writes into the variances `terms` plus (alpha + gamma·[e < 0]) e² of `lag` days before. */
export function addShockLag(
  lag: number,
  alpha: number,
  gamma: number,
  level: number,
  { residuals, variance }: Path,
  terms: Float64Array,
  from: number,
  to: number,
): void {
  const signed = gamma / 2;
  const even = alpha + signed;
  for (let day = from; day < Math.min(lag, to); day++) variance[day] = terms[day] + even * level;
  // @simd
  for (let day = Math.max(from, lag); day < to; day++) {
    const residual = residuals[day - lag];
    variance[day] = terms[day] + (even * residual - signed * Math.abs(residual)) * residual;
  }
}

export function pullShockLag(
  lag: number,
  alpha: number,
  gamma: number,
  level: number,
  { residuals }: Path,
  { byVariance, byResidual }: Slopes,
  from: number,
  to: number,
): { byAlpha: number; byGamma: number; byLevel: number } {
  const even = 2 * alpha + gamma;
  let early = 0;
  for (let day = from; day < Math.min(lag, to); day++) early += byVariance[day];
  let byAlpha = early * level;
  let bySigned = 0;
  // @simd
  for (let day = Math.max(from, lag); day < to; day++) {
    const residual = residuals[day - lag];
    const pull = byVariance[day] * residual;
    const sizePull = byVariance[day] * Math.abs(residual);
    byAlpha += pull * residual;
    bySigned += sizePull * residual;
    byResidual[day - lag] += even * pull - gamma * sizePull;
  }
  return { byAlpha, byGamma: (byAlpha - bySigned) / 2, byLevel: (early * even) / 2 };
}

/** Adds to each variance the `count` before it, times the betas that follow `params[before]`. */
export function addVarianceLags(
  params: number[],
  before: number,
  count: number,
  level: number,
  variance: Float64Array,
  from: number,
  to: number,
): void {
  for (let day = from; day < to; day++) {
    let sum = variance[day];
    for (let lag = count; lag > 0; lag--) sum += params[before + lag] * (lag > day ? level : variance[day - lag]);
    variance[day] = sum;
  }
}

/** Returns the derivative by `level`. */
export function pullVarianceLags(
  params: number[],
  before: number,
  count: number,
  level: number,
  variance: Float64Array,
  { byVariance }: Slopes,
  gradient: number[],
  from: number,
  to: number,
): number {
  let byLevel = 0;
  for (let day = to - 1; day >= from; day--) {
    const total = byVariance[day];
    for (let lag = 1; lag <= count; lag++) {
      gradient[before + lag] += total * (lag > day ? level : variance[day - lag]);
      if (lag > day) byLevel += total * params[before + lag];
      else byVariance[day - lag] += total * params[before + lag];
    }
  }
  return byLevel;
}
