/** Any variance recursion with regressors added to its intercept, each from the day before. */
import type { Slopes } from "../distributions/distribution.js";
import { exp, expm1 } from "../numerics/elementary.js";
import { sumProducts } from "../numerics/matrix.js";
import { average } from "./columns.js";
import type { Path, Recursion, VarianceModel } from "./variance-model.js";

/**
 * Manly's transform, (exp(lambda·x) − 1)/lambda, which is x at lambda = 0.
 * @example exponentialTransform(2, -0.5)
 */
export function exponentialTransform(x: number, lambda: number): number {
  const product = lambda * x;
  if (Math.abs(product) > 0.1) return (exp(product) - 1) / lambda;
  return product === 0 ? x : expm1(product) / lambda;
}

function transformSlope(x: number, lambda: number, transformed: number): number {
  const product = lambda * x;
  // The closed form cancels near 0.
  if (Math.abs(product) < 1e-3) return x * x * (1 / 2 + product * (1 / 3 + product * (1 / 8 + product / 30)));
  return (x * (1 + lambda * transformed) - transformed) / lambda;
}

/** A regressor as each day's variance sees it: the day before's, or the sample's mean where that is unknown. */
class LaggedRegressor {
  /** The last two transforms: a sampler keeps returning to its current lambda after a rejected one. */
  private readonly recent: { lambda: number; values: Float64Array }[];
  private readonly sampleLength: number;

  constructor(
    private readonly column: Float64Array,
    path: Path,
  ) {
    this.recent = [0, 1].map(() => ({
      lambda: NaN,
      values: new Float64Array(Math.max(path.variance.length, column.length + 1)),
    }));
    this.sampleLength = Math.min(path.sampleLength, column.length);
  }

  at(lambda: number): Float64Array {
    const { recent, column } = this;
    if (recent[0].lambda !== lambda) recent.reverse();
    const { values } = recent[0];
    if (recent[0].lambda === lambda) return values;
    recent[0].lambda = lambda;
    for (let day = 0; day < column.length; day++) values[day + 1] = exponentialTransform(column[day], lambda);
    values[0] = average(values.subarray(1), this.sampleLength);
    return values.fill(values[0], column.length + 1);
  }

  byLambda(lambda: number, byOffset: Float64Array): number {
    const values = this.at(lambda);
    const byMean = byOffset[0] / this.sampleLength;
    let sum = 0;
    for (let day = 0; day < byOffset.length; day++) {
      const weight = byMean + (day + 1 < byOffset.length ? byOffset[day + 1] : 0);
      sum += weight * transformSlope(this.column[day], lambda, values[day + 1]);
    }
    return sum;
  }
}

function addScaled(
  sums: Float64Array,
  values: Float64Array,
  factor: number,
  from: number,
  to: number,
  first: boolean,
): void {
  if (first) for (let day = from; day < to; day++) sums[day] = factor * values[day];
  else for (let day = from; day < to; day++) sums[day] += factor * values[day];
}

/** After the parameters of `base` come a coefficient for each column and then, if `exponential`, a lambda for each. */
export function bindRegressors(
  base: VarianceModel,
  path: Path,
  columns: readonly Float64Array[],
  exponential: boolean,
): Recursion {
  const offsets = new Float64Array(path.variance.length);
  const inner = base.bind(path, offsets);
  const regressors = columns.map((column) => new LaggedRegressor(column, path));
  const first = base.parameters.length;
  const lambdaAt = (index: number): number => first + columns.length + index;
  const lambda = (params: number[], index: number): number => (exponential ? params[lambdaAt(index)] : 0);
  return {
    run(params: number[], from: number, to: number): void {
      for (let index = 0; index < regressors.length; index++)
        addScaled(offsets, regressors[index].at(lambda(params, index)), params[first + index], from, to, index === 0);
      inner.run(params, from, to);
    },
    pullBack(params: number[], slopes: Slopes, gradient: number[], from: number, to: number): number {
      const byMeanSquare = inner.pullBack(params, slopes, gradient, from, to);
      for (let index = 0; from === 0 && index < regressors.length; index++) {
        const power = lambda(params, index);
        gradient[first + index] = sumProducts(slopes.byVariance, regressors[index].at(power));
        if (exponential)
          gradient[lambdaAt(index)] = params[first + index] * regressors[index].byLambda(power, slopes.byVariance);
      }
      return byMeanSquare;
    },
    forgetting: inner.forgetting?.bind(inner),
  };
}
