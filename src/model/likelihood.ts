import type { Slopes } from "../distributions/distribution.js";
import { checkSeries, type Numbers } from "../numerics/checks.js";
import { zeros } from "../numerics/matrix.js";
import type { Params } from "../numerics/parameter.js";
import { scratch } from "../numerics/scratch.js";
import type { Path, Recursion } from "../variance/variance-model.js";
import { meanGradient, writeResiduals } from "./mean.js";
import { checkRegressors, splitValues, toParts, type FullModel, type Model } from "./model.js";

function same(left: number[], right: number[] | undefined): boolean {
  return right !== undefined && left.every((value, index) => value === right[index]);
}

/**
 * The one likelihood. Mean, variance and distribution each make a pass over whole arrays, and the gradient
 * flows back through the same three. A pass whose parameters have not changed is skipped.
 */
export class Likelihood {
  readonly path: Path;
  readonly recursion: Recursion;
  /** How many times the variance recursion has run. */
  passes: number = 0;
  private slopes?: Slopes;
  private lastMean?: number[];
  private lastVariance?: number[];

  constructor(
    returns: Float64Array,
    readonly model: FullModel,
  ) {
    const days = returns.length;
    const { initialVariance } = model;
    const [residuals, variance] = [new Float64Array(days), new Float64Array(days)];
    this.path = { returns, residuals, variance, initialVariance, sampleLength: days, meanSquare: NaN };
    this.recursion = model.variance.bind(this.path);
  }

  newSlopes(): Slopes {
    const days = this.path.returns.length;
    const byShape = zeros(this.model.errors.parameters.length);
    return { byResidual: scratch(days), byVariance: scratch(days), byShape };
  }

  /** Brings the path's residuals and variances to these values. */
  filter(values: number[]): ReturnType<typeof splitValues> {
    const { path } = this;
    const parts = splitValues(this.model, values);
    if (!same(parts.mean, this.lastMean)) {
      path.meanSquare = writeResiduals(parts.mean, path.returns, path.residuals, path.sampleLength);
      this.lastMean = parts.mean;
      this.lastVariance = undefined;
    }
    if (!same(parts.variance, this.lastVariance)) {
      this.recursion.run(parts.variance, 0, path.sampleLength);
      this.lastVariance = parts.variance;
      this.passes++;
    }
    return parts;
  }

  /** The log-likelihood, or -Infinity where a variance is not positive. Writes the gradient if one is given. */
  evaluate(values: number[], gradient?: number[]): number {
    const { returns, residuals, variance } = this.path;
    const parts = this.filter(values);
    const slopes = gradient && (this.slopes ??= this.newSlopes());
    const total = this.model.errors.total(parts.shape, residuals, variance, slopes);
    if (!Number.isFinite(total)) return -Infinity;
    if (!gradient || !slopes) return total;

    const byVariance = zeros(parts.variance.length);
    const byMeanSquare = this.recursion.pullBack(parts.variance, slopes, byVariance);
    const byMean =
      parts.mean.length > 0 ? meanGradient(parts.mean, returns, residuals, slopes.byResidual, byMeanSquare) : [];
    [...byMean, ...byVariance, ...slopes.byShape].forEach((slope, index) => (gradient[index] = slope));
    return gradient.every(Number.isFinite) ? total : -Infinity;
  }
}

/** The log-likelihood of the returns at given parameters. */
export function logLikelihood(returns: Numbers, model: Model, params: Params): number {
  const parts = toParts({ model, params });
  const series = checkSeries("returns", returns);
  checkRegressors(parts.model, "returns", series.length);
  return new Likelihood(series, parts.model).evaluate([...parts.mean, ...parts.variance, ...parts.shape]);
}
