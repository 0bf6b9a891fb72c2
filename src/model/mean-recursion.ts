import type { Slopes } from "../distributions/distribution.js";
import { average } from "../variance/columns.js";
import type { Path } from "../variance/variance-model.js";
import { termsOf, type Mean } from "./mean.js";

type Series = Pick<Path, "returns" | "residuals" | "variance" | "sampleLength">;

/** A regressor on every day of a path: where it is unknown, it is at its mean over the sample. */
function padded(column: Float64Array, { returns, sampleLength }: Series): Float64Array {
  if (column.length >= returns.length) return column;
  const values = new Float64Array(returns.length).fill(average(column, Math.min(sampleLength, column.length)));
  values.set(column);
  return values;
}

/** A mean bound to a path. A return is its level plus a deviation, and the deviation is its memory plus the residual. */
export class MeanRecursion {
  private readonly ar: number;
  private readonly ma: number;
  private readonly columns: Float64Array[];
  /** The power of σ in the level, or 0 if it has none. */
  private readonly power: number;
  private readonly slopesAt: number;
  private readonly premiumAt: number;
  /** Whether there is at most mu. */
  private readonly constant: boolean;
  private readonly deviations: Float64Array;
  private readonly byDeviation: Float64Array;

  constructor(
    mean: Mean,
    private readonly series: Series,
  ) {
    const { ar, ma, regressor, inMean } = termsOf(mean);
    [this.ar, this.ma] = [ar, ma];
    this.columns = regressor.map((column) => padded(column, series));
    this.power = inMean === "variance" ? 2 : inMean ? 1 : 0;
    this.slopesAt = 1 + ar + ma;
    this.premiumAt = this.slopesAt + regressor.length;
    this.constant = typeof mean === "string";
    this.deviations = this.constant ? series.residuals : new Float64Array(series.returns.length);
    this.byDeviation = this.constant ? series.residuals : new Float64Array(series.returns.length);
  }

  private level(params: number[], day: number): number {
    const { columns, power } = this;
    let level = params.length > 0 ? params[0] : 0;
    for (let index = 0; index < columns.length; index++) level += params[this.slopesAt + index] * columns[index][day];
    if (power === 0) return level;
    const variance = this.series.variance[day];
    return level + params[this.premiumAt] * (power === 2 ? variance : Math.sqrt(variance));
  }

  private memory(params: number[], day: number): number {
    const { ar, ma, deviations } = this;
    const { residuals } = this.series;
    let memory = 0;
    for (let lag = Math.min(ar, day); lag > 0; lag--) memory += params[lag] * deviations[day - lag];
    for (let lag = Math.min(ma, day); lag > 0; lag--) memory += params[ar + lag] * residuals[day - lag];
    return memory;
  }

  /** The return of a day at a residual of 0, given the days before it and its own variance. */
  expected(params: number[], day: number): number {
    return this.level(params, day) + this.memory(params, day);
  }

  /** Gives a day its residual, and so its return. */
  draw(params: number[], day: number, residual: number): void {
    const deviation = this.memory(params, day) + residual;
    this.series.residuals[day] = residual;
    this.deviations[day] = deviation;
    this.series.returns[day] = this.level(params, day) + deviation;
  }

  /** Writes the residuals of days `from` to `to` − 1, and returns the sum of their squares. */
  run(params: number[], from: number, to: number): number {
    const { returns, residuals } = this.series;
    if (this.constant) return subtract(returns, params.length > 0 ? params[0] : 0, residuals, from, to);
    let sumOfSquares = 0;
    for (let day = from; day < to; day++) {
      const deviation = returns[day] - this.level(params, day);
      const residual = deviation - this.memory(params, day);
      this.deviations[day] = deviation;
      residuals[day] = residual;
      sumOfSquares += residual * residual;
    }
    return sumOfSquares;
  }

  /**
   * The chain rule, backward from day `to` − 1 to day `from`, as for a variance. The derivative by a residual e is its
   * entry of `byResidual` plus `factor`·e. Adds to `gradient`, and to `byVariance` if the level depends on it.
   */
  pullBack(params: number[], slopes: Slopes, factor: number, gradient: number[], from: number, to: number): void {
    const { residuals, variance } = this.series;
    const { byResidual, byVariance } = slopes;
    if (this.constant) {
      if (params.length > 0) gradient[0] -= sumSlopes(byResidual, factor, residuals, from, to);
      return;
    }
    const { ar, ma, columns, power, slopesAt, premiumAt, deviations, byDeviation } = this;
    let byMu = 0;
    for (let day = to - 1; day >= from; day--) {
      const slope = byResidual[day] + factor * residuals[day];
      const byLevel = -slope - byDeviation[day];
      byDeviation[day] = 0;
      for (let lag = Math.min(ar, day); lag > 0; lag--) {
        gradient[lag] -= slope * deviations[day - lag];
        byDeviation[day - lag] -= slope * params[lag];
      }
      for (let lag = Math.min(ma, day); lag > 0; lag--) {
        gradient[ar + lag] -= slope * residuals[day - lag];
        byResidual[day - lag] -= slope * params[ar + lag];
      }
      byMu += byLevel;
      for (let index = 0; index < columns.length; index++) gradient[slopesAt + index] += byLevel * columns[index][day];
      if (power === 0) continue;
      const term = power === 2 ? variance[day] : Math.sqrt(variance[day]);
      gradient[premiumAt] += byLevel * term;
      byVariance[day] += byLevel * params[premiumAt] * (power === 2 ? 1 : 0.5 / term);
    }
    gradient[0] += byMu;
  }
}

function subtract(values: Float64Array, amount: number, results: Float64Array, from: number, to: number): number {
  let sumOfSquares = 0;
  for (let day = from; day < to; day++) {
    const result = values[day] - amount;
    results[day] = result;
    sumOfSquares += result * result;
  }
  return sumOfSquares;
}

function sumSlopes(slopes: Float64Array, factor: number, residuals: Float64Array, from: number, to: number): number {
  let sum = 0;
  for (let day = from; day < to; day++) sum += slopes[day] + factor * residuals[day];
  return sum;
}
