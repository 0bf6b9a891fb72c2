import type { Slopes } from "../distributions/distribution.js";
import { average } from "../variance/columns.js";
import type { Path } from "../variance/variance-model.js";
import { inScratch, scratch } from "../numerics/scratch.js";
import { sumProducts } from "../numerics/matrix.js";
import { termsOf, type Mean } from "./mean.js";
import { pullMovingAverage, subtract, subtractLagged, sumSlopes, undoMovingAverage } from "./passes.js";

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
  /** The regressors and then, if there is a premium, `terms`. */
  private readonly columns: Float64Array[];
  /** What the premium multiplies. It follows the variance only from day to day, and not in `run`. */
  private readonly terms: Float64Array;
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
    this.columns = regressor.map((column) => inScratch(padded(column, series)));
    this.power = inMean === "variance" ? 2 : inMean ? 1 : 0;
    this.terms = inMean ? inScratch(series.variance.map((_, day) => this.term(day))) : series.variance;
    if (inMean) this.columns.push(this.terms);
    this.slopesAt = 1 + ar + ma;
    this.premiumAt = this.slopesAt + regressor.length;
    this.constant = typeof mean === "string";
    this.deviations = this.constant ? series.residuals : scratch(series.returns.length);
    this.byDeviation = this.constant ? series.residuals : scratch(series.returns.length);
  }

  private level(params: number[], day: number): number {
    const { columns } = this;
    if (this.power > 0) this.terms[day] = this.term(day);
    let level = params.length > 0 ? params[0] : 0;
    for (let index = 0; index < columns.length; index++) level += params[this.slopesAt + index] * columns[index][day];
    return level;
  }

  private term(day: number): number {
    const variance = this.series.variance[day];
    return this.power === 2 ? variance : Math.sqrt(variance);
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

  /** Writes one day's residual, once its variance is known. */
  runDay(params: number[], day: number): void {
    const deviation = (this.deviations[day] = this.series.returns[day] - this.level(params, day));
    this.series.residuals[day] = deviation - this.memory(params, day);
  }

  /** The chain rule through `runDay`, the last day first. Completes the day's slopes, for `pullParameters` to follow. */
  pullDay(params: number[], { byResidual, byVariance }: Slopes, day: number): void {
    const { ar, ma } = this;
    const later = byResidual.length - 1 - day;
    for (let lag = Math.min(ma, later); lag > 0; lag--) byResidual[day] -= params[ar + lag] * byResidual[day + lag];
    let byLevel = -byResidual[day];
    for (let lag = Math.min(ar, later); lag > 0; lag--) byLevel += params[lag] * byResidual[day + lag];
    byVariance[day] += byLevel * (params[this.premiumAt] * (this.power === 2 ? 1 : 0.5 / this.terms[day]));
  }

  /**
   * Writes the residuals of days `from` to `to` − 1, and returns the sum of their squares. Each term has a pass of its own.
   */
  run(params: number[], from: number, to: number): number {
    const { columns, deviations } = this;
    const { returns, residuals } = this.series;
    const sumOfSquares = subtract(returns, params.length > 0 ? params[0] : 0, deviations, from, to);
    if (this.constant) return sumOfSquares;
    for (let index = 0; index < columns.length; index++)
      subtractLagged(deviations, params[this.slopesAt + index], columns[index], 0, deviations, from, to);
    for (let lag = 1; lag <= this.ar; lag++)
      subtractLagged(lag > 1 ? residuals : deviations, params[lag], deviations, lag, residuals, from, to);
    const rest = this.ar > 0 ? residuals : deviations;
    if (this.ma > 0) return undoMovingAverage(params.slice(1 + this.ar, this.slopesAt), rest, residuals, from, to);
    return subtract(rest, 0, residuals, from, to);
  }

  /**
   * The chain rule through a run of the whole sample, with the variances taken as given. The derivative by a residual e
   * is its entry of `byResidual` plus `factor`·e. Adds to `gradient`.
   */
  pullBack(params: number[], byResidual: Float64Array, factor: number, gradient: number[]): void {
    const { residuals } = this.series;
    if (this.constant) {
      if (params.length > 0) gradient[0] -= sumSlopes(byResidual, factor, residuals);
      return;
    }
    subtractLagged(byResidual, -factor, residuals, 0, byResidual, 0, residuals.length);
    if (this.ma > 0) pullMovingAverage(params.slice(1 + this.ar, this.slopesAt), byResidual);
    this.pullParameters(params, byResidual, gradient);
  }

  /** Adds to `gradient`, given the whole derivatives by the residuals, which pass through later residuals too. */
  pullParameters(params: number[], byResidual: Float64Array, gradient: number[]): void {
    const { columns, deviations, byDeviation } = this;
    const { residuals } = this.series;
    const days = residuals.length;
    byDeviation.set(byResidual);
    for (let lag = 1; lag <= this.ar; lag++) {
      subtractLagged(byDeviation, params[lag], byResidual, -lag, byDeviation, 0, days - lag);
      gradient[lag] -= sumProducts(byResidual, deviations, lag);
    }
    for (let lag = 1; lag <= this.ma; lag++) gradient[this.ar + lag] -= sumProducts(byResidual, residuals, lag);
    gradient[0] -= sumSlopes(byDeviation, 0, deviations);
    for (let index = 0; index < columns.length; index++)
      gradient[this.slopesAt + index] -= sumProducts(byDeviation, columns[index]);
  }
}
