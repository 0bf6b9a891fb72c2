/** Any variance recursion with regressors added to its intercept, each from the day before. */
import type { Slopes } from "../distributions/distribution.js";
import { exp } from "../numerics/elementary.js";
import { sumProducts } from "../numerics/matrix.js";
import { inScratch, scratch } from "../numerics/scratch.js";
import { average } from "./columns.js";
import type { Path, Recursion, VarianceModel } from "./variance-model.js";

/**
 * Manly's transform, (exp(lambda·x) − 1)/lambda, which is x at lambda = 0.
 * @example exponentialTransform(2, -0.5)
 */
export function exponentialTransform(x: number, lambda: number): number {
  const product = lambda * x;
  return Math.abs(product) > 0.1 ? (exp(product) - 1) / lambda : x * growthShare(product);
}

/** (exp(u) − 1)/u by its series, for |u| up to 0.1, where the closed form cancels. */
function growthShare(u: number): number {
  const rest = 1 / 720 + u * (1 / 5040 + u * (1 / 40_320 + u * (1 / 362_880 + u * (1 / 3_628_800))));
  return 1 + u * (1 / 2 + u * (1 / 6 + u * (1 / 24 + u * (1 / 120 + u * rest))));
}

function transformSlope(x: number, lambda: number, transformed: number): number {
  const product = lambda * x;
  // The closed form cancels near 0.
  return Math.abs(product) < 1e-3
    ? x * x * (1 / 2 + product * (1 / 3 + product * (1 / 8 + product * (1 / 30))))
    : (x * (1 + lambda * transformed) - transformed) / lambda;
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
      values: scratch(Math.max(path.variance.length, column.length + 1)),
    }));
    this.sampleLength = Math.min(path.sampleLength, column.length);
  }

  at(lambda: number): Float64Array {
    const { recent, column } = this;
    if (recent[0].lambda !== lambda) recent.reverse();
    const { values } = recent[0];
    if (recent[0].lambda === lambda) return values;
    recent[0].lambda = lambda;
    // @simd
    for (let day = 0; day < column.length; day++) values[day + 1] = exponentialTransform(column[day], lambda);
    values[0] = average(values, this.sampleLength, 1);
    return values.fill(values[0], column.length + 1);
  }

  byLambda(lambda: number, byOffset: Float64Array): number {
    const values = this.at(lambda);
    const byMean = byOffset[0] / this.sampleLength;
    const { column } = this;
    const last = byOffset.length - 1;
    let sum = byMean * transformSlope(column[last], lambda, values[last + 1]);
    // @simd
    for (let day = 0; day < last; day++)
      sum += (byMean + byOffset[day + 1]) * transformSlope(column[day], lambda, values[day + 1]);
    return sum;
  }
}

/** Adds a term to the sums of `kept` earlier ones. */
function addScaled(
  sums: Float64Array,
  values: Float64Array,
  factor: number,
  from: number,
  to: number,
  kept: number,
): void {
  // @simd
  for (let day = from; day < to; day++) sums[day] = (kept > 0 ? sums[day] : 0) + factor * values[day];
}

/** After the parameters of `base` come a coefficient for each column and then, if `exponential`, a lambda for each. */
export function bindRegressors(
  base: VarianceModel,
  path: Path,
  columns: readonly Float64Array[],
  exponential: boolean,
): Recursion {
  const offsets = scratch(path.variance.length);
  const inner = base.bind(path, offsets);
  const regressors = columns.map((column) => new LaggedRegressor(inScratch(column), path));
  const first = base.parameters.length;
  const lambdaAt = (index: number): number => first + columns.length + index;
  const lambda = (params: number[], index: number): number => (exponential ? params[lambdaAt(index)] : 0);
  return {
    run(params: number[], from: number, to: number): void {
      for (let index = 0; index < regressors.length; index++)
        addScaled(offsets, regressors[index].at(lambda(params, index)), params[first + index], from, to, index);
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
