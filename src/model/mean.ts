import { checkInteger } from "../numerics/checks.js";
import { numbered, type Parameter } from "../numerics/parameter.js";

/** An autoregressive mean, as made by `ar(p)`. */
export interface Autoregression {
  ar: number;
}

export type Mean = "zero" | "constant" | Autoregression;

/** The mean mu + phi·(r − mu) of the day before, and so on for p days. Before the first day r equals mu. */
export function ar(p: number = 1): Autoregression {
  return { ar: checkInteger("the order of ar", p, 1, 20) };
}

export function meanParameters(mean: Mean): Parameter[] {
  if (mean === "zero") return [];
  const lags = numbered("phi", mean === "constant" ? 0 : mean.ar);
  return [
    { name: "mu", lower: -Infinity, upper: Infinity, dimension: 1 },
    ...lags.map((name) => ({ name, lower: -lags.length, upper: lags.length })),
  ];
}

export function meanLabel(mean: Mean): string {
  return typeof mean === "string" ? `${mean} mean` : `AR(${mean.ar}) mean`;
}

/** The expected return of a day, given the days before. `params` is empty, or mu followed by the phis. */
export function expectedReturn(params: number[], returns: Float64Array, day: number): number {
  const mu = params.length > 0 ? params[0] : 0;
  let mean = mu;
  for (let lag = 1; lag < params.length && lag <= day; lag++) mean += params[lag] * (returns[day - lag] - mu);
  return mean;
}

/** Writes the residuals of the first `days` days, and returns their mean square. */
export function writeResiduals(params: number[], returns: Float64Array, residuals: Float64Array, days: number): number {
  const mu = params.length > 0 ? params[0] : 0;
  if (params.length < 2) return subtract(returns, mu, residuals, days) / days;
  for (let day = 0; day < days; day++) residuals[day] = returns[day] - expectedReturn(params, returns, day);
  return subtract(residuals, 0, residuals, days) / days;
}

function subtract(values: Float64Array, amount: number, results: Float64Array, days: number): number {
  let sumOfSquares = 0;
  for (let day = 0; day < days; day++) {
    const result = values[day] - amount;
    results[day] = result;
    sumOfSquares += result * result;
  }
  return sumOfSquares;
}

/** The gradient by the mean's parameters, from the derivatives by each residual and by their mean square. */
export function meanGradient(
  params: number[],
  returns: Float64Array,
  residuals: Float64Array,
  byResidual: Float64Array,
  byMeanSquare: number,
): number[] {
  const gradient = params.map(() => 0);
  const mu = params[0];
  const factor = (2 * byMeanSquare) / returns.length;
  let byMu = 0;
  for (let day = 0; day < returns.length; day++) byMu -= byResidual[day] + factor * residuals[day];
  for (let lag = 1; lag < params.length; lag++) {
    for (let day = lag; day < returns.length; day++) {
      const slope = byResidual[day] + factor * residuals[day];
      byMu += slope * params[lag];
      gradient[lag] -= slope * (returns[day - lag] - mu);
    }
  }
  gradient[0] = byMu;
  return gradient;
}
