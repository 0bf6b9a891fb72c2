import type { Slopes } from "../distributions/distribution.js";
import { checkSeries, type Numbers } from "../numerics/checks.js";
import { zeros } from "../numerics/matrix.js";
import type { Params } from "../numerics/parameter.js";
import { inScratch, scratch, withScratch } from "../numerics/scratch.js";
import type { Path, Recursion } from "../variance/variance-model.js";
import { JointRecursion } from "./joint-recursion.js";
import { checkRegressors, splitValues, toParts, type FullModel, type Model } from "./model.js";

function same(left: number[], right: number[] | undefined): boolean {
  if (right === undefined) return false;
  for (let index = 0; index < left.length; index++) if (left[index] !== right[index]) return false;
  return true;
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
  private readonly joint: JointRecursion;
  private readonly slopes: Slopes;
  private lastMean?: number[];
  private lastVariance?: number[];

  constructor(
    returns: Float64Array,
    readonly model: FullModel,
  ) {
    this.joint = new JointRecursion(model, inScratch(returns), returns.length);
    this.path = this.joint.path;
    this.recursion = this.joint.variance;
    this.slopes = this.newSlopes();
  }

  newSlopes(): Slopes {
    const days = this.path.returns.length;
    const byShape = zeros(this.model.errors.parameters.length);
    return { byResidual: scratch(days), byVariance: scratch(days), byShape };
  }

  /** Brings the path's residuals to these values of the mean, unless they depend on the variance too. */
  runMean(mean: number[]): void {
    if (same(mean, this.lastMean)) return;
    this.joint.start(mean, this.path.sampleLength);
    this.lastMean = mean;
    this.lastVariance = undefined;
  }

  /** Brings the path's residuals and variances to these values. */
  filter(values: number[]): ReturnType<typeof splitValues> {
    const { path } = this;
    const parts = splitValues(this.model, values);
    this.runMean(parts.mean);
    if (!same(parts.variance, this.lastVariance)) {
      this.joint.finish(parts.mean, parts.variance, path.sampleLength);
      this.lastVariance = parts.variance;
      this.passes++;
    }
    return parts;
  }

  /** The log-likelihood, or -Infinity where a variance is not positive. Writes the gradient if one is given. */
  evaluate(values: number[], gradient?: number[]): number {
    const { residuals, variance } = this.path;
    const parts = this.filter(values);
    const slopes = gradient && this.slopes;
    const total = this.model.errors.total(parts.shape, residuals, variance, slopes);
    if (!Number.isFinite(total)) return -Infinity;
    if (!gradient || !slopes) return total;

    this.joint.pullBack(parts.mean, parts.variance, slopes, gradient);
    const shapeStart = values.length - parts.shape.length;
    for (let index = shapeStart; index < values.length; index++) gradient[index] = slopes.byShape[index - shapeStart];
    return gradient.every(Number.isFinite) ? total : -Infinity;
  }
}

/**
 * The log-likelihood of the returns at given parameters.
 * @example logLikelihood(returns, { variance: arch(), mean: "zero" }, { omega: 1, alpha: 0.3 })
 */
export function logLikelihood(returns: Numbers, model: Model, params: Params): number {
  const parts = toParts({ model, params });
  const series = checkSeries("returns", returns);
  checkRegressors(parts.model, "returns", series.length);
  const values = [...parts.mean, ...parts.variance, ...parts.shape];
  return withScratch(() => new Likelihood(series, parts.model).evaluate(values));
}
