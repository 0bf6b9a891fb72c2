/**
 * One day of the quadratic recursion, for simulations and in-mean terms, which cannot take a pass over many. Setting up
 * the passes would cost several times the work. The day must be late enough to have all its lags.
 */
import type { Slopes } from "../distributions/distribution.js";
import type { Path } from "./variance-model.js";

/** The parameters are laid out as omega, p alphas, q betas, and p gammas if asymmetric. */
export interface Orders {
  p: number;
  q: number;
  asymmetric: boolean;
}

export function runDay(
  { p, q, asymmetric }: Orders,
  params: number[],
  offset: number,
  { residuals, variance }: Path,
  day: number,
): void {
  let sum = params[0] + offset;
  for (let lag = 1; lag <= p; lag++) {
    const residual = residuals[day - lag];
    const signed = asymmetric ? params[p + q + lag] / 2 : 0;
    sum += ((params[lag] + signed) * residual - signed * Math.abs(residual)) * residual;
  }
  for (let lag = q; lag > 0; lag--) sum += params[p + lag] * variance[day - lag];
  variance[day] = sum;
}

export function pullDay(
  { p, q, asymmetric }: Orders,
  params: number[],
  { residuals, variance }: Path,
  { byResidual, byVariance }: Slopes,
  gradient: number[],
  day: number,
): void {
  const total = byVariance[day];
  gradient[0] += total;
  for (let lag = 1; lag <= p; lag++) {
    const residual = residuals[day - lag];
    const fall = 0.5 * (residual - Math.abs(residual));
    gradient[lag] += total * residual * residual;
    if (asymmetric) gradient[p + q + lag] += total * fall * fall;
    byResidual[day - lag] += total * (2 * (params[lag] * residual + (asymmetric ? params[p + q + lag] * fall : 0)));
  }
  for (let lag = 1; lag <= q; lag++) {
    gradient[p + lag] += total * variance[day - lag];
    byVariance[day - lag] += total * params[p + lag];
  }
}
