import { log, pow } from "../numerics/elementary.js";
import type { Slopes } from "../distributions/distribution.js";
import { advance, sumProducts, unitVector, zeros, type Matrix } from "../numerics/matrix.js";
import type { Problem } from "../numerics/optimiser.js";
import { byName, type Params } from "../numerics/parameter.js";
import { moveInside, slack, type LinearConstraint } from "../numerics/region.js";
import { scratch } from "../numerics/scratch.js";
import type { Likelihood } from "../model/likelihood.js";
import { hasInMean, meanParameters } from "../model/mean.js";
import type { Coordinates } from "../model/coordinates.js";

/** The log-likelihood as a function of the search coordinates, with its gradient and daily scores. */
export class FitObjective implements Problem {
  readonly constraints: readonly LinearConstraint[];
  readonly noise: number;
  /** The coordinates of the mean, if the likelihood has a kink wherever a residual is zero. */
  readonly kinked: number[];
  /** Whether the variance's parameters meet those kinks too, as they move the residuals through a premium. */
  readonly kinkedThroughout: boolean;
  /** Those coordinates as directions, in which a search can be held. */
  readonly meanAxes: Matrix;
  held: Matrix = [];
  private base?: { slopes: Required<Slopes>; residuals: Float64Array; variance: Float64Array; columns: Float64Array[] };
  /** The returns on which the constant mean has been placed, by their coordinate, which would miss them by rounding. */
  private readonly anchors: Map<number, number> = new Map();
  private checked?: { point: number[]; invertible: boolean };
  private readonly meanCount: number;
  private readonly shapeStart: number;
  private readonly inMean: boolean;

  constructor(
    readonly likelihood: Likelihood,
    readonly coordinates: Coordinates,
  ) {
    const { mean, variance, errors } = likelihood.model;
    this.constraints = coordinates.constraints;
    this.noise = 1e-11 * likelihood.path.returns.length;
    this.meanCount = meanParameters(mean).length;
    this.shapeStart = this.meanCount + variance.parameters.length;
    this.inMean = hasInMean(mean);
    this.kinked = coordinates.free.flatMap((index, axis) =>
      index < this.meanCount && (variance.atZero || errors.kinked) ? [axis] : [],
    );
    this.meanAxes = this.kinked.map((axis) => unitVector(coordinates.free.length, axis));
    this.kinkedThroughout = this.inMean && this.kinked.length > 0;
  }

  toValues(point: number[]): number[] {
    const values = this.coordinates.toValues(point);
    if (this.anchors.size > 0) values[0] = this.anchors.get(point[0]) ?? values[0];
    return values;
  }

  toParams(point: number[]): Params {
    return byName(this.coordinates.names, this.toValues(point));
  }

  /** Whether the fixed values leave any room within the constraints. */
  isFeasible(): boolean {
    return moveInside(this.constraints, zeros(this.coordinates.free.length)) !== undefined;
  }

  /** Whether the recursion forgets its start-up, so that the returns determine the variances. */
  isInvertible(point: number[]): boolean {
    const { recursion } = this.likelihood;
    if (!recursion.forgetting) return true;
    if (point !== this.checked?.point)
      this.checked = { point, invertible: recursion.forgetting(this.filter(point).variance) < 1e-6 };
    return this.checked.invertible;
  }

  /** Brings the likelihood's path to the point. */
  filter(point: number[]): ReturnType<Likelihood["filter"]> {
    return this.likelihood.filter(this.toValues(point));
  }

  /** They are good until the next pass. There must be no in-mean term. */
  residualsAt(point: number[]): Float64Array {
    this.likelihood.runMean(this.toValues(point).slice(0, this.meanCount));
    return this.likelihood.path.residuals;
  }

  evaluate(point: number[], gradient?: number[]): number {
    const values = this.toValues(point);
    if (!gradient) return this.likelihood.evaluate(values);
    const byValue = zeros(values.length);
    const value = this.likelihood.evaluate(values, byValue);
    this.coordinates.pullBack(values, byValue, gradient);
    return value;
  }

  /** The scores' outer product, plus a little, so that a direction which the data say nothing about stays bounded. */
  curvature(point: number[]): Matrix {
    const scores = this.differentiate(
      point,
      point.map((value) => 1e-7 * Math.max(0.01, Math.abs(value))),
    );
    return scores.map((row, axis) => advance(row, unitVector(row.length, axis), 1));
  }

  /** The point with its constant mean moved exactly onto one of the returns, where the likelihood has a kink. */
  onKink(point: number[], kink: number): number[] {
    const moved = point.slice();
    moved[0] = kink / this.coordinates.scale;
    this.anchors.set(moved[0], kink);
    return moved;
  }

  /**
   * Steps along each coordinate, and returns the scores' outer product. A day's score is its analytic slope times
   * the change in its variance and residual, so a model need not supply a second, forward derivative.
   */
  differentiate(
    point: number[],
    steps: number[],
    visit?: (axis: number, moved: number[], step: number) => void,
  ): Matrix {
    const { likelihood, coordinates } = this;
    const { residuals, variance } = likelihood.path;
    const daily = (): Float64Array => scratch(variance.length);
    const base = (this.base ??= {
      slopes: { ...likelihood.newSlopes(), dailyByShape: likelihood.model.errors.parameters.map(daily) },
      residuals: this.meanCount > 0 ? daily() : residuals,
      variance: daily(),
      columns: coordinates.free.filter((index) => index < this.shapeStart).map(daily),
    });
    const values = this.toValues(point);
    likelihood.model.errors.total(likelihood.filter(values).shape, residuals, variance, base.slopes);
    base.residuals.set(residuals);
    base.variance.set(variance);

    const jacobian = coordinates.jacobian(values);
    const columns: Float64Array[] = [];
    const factors = zeros(point.length);
    // Shapes go first, while the variances are still those of the point itself.
    for (let axis = point.length - 1; axis >= 0; axis--) {
      const index = coordinates.free[axis];
      // A power of two adds to the coordinate without rounding.
      let step = pow(2, Math.round(log(steps[axis]) / Math.LN2));
      if (
        coordinates.constraints.some(
          (constraint) => constraint.axis === axis && constraint.weights[axis] > 0 && slack(constraint, point) < step,
        )
      )
        step = -step;
      const moved = advance(point, unitVector(point.length, axis), step);
      visit?.(axis, moved, step);
      if (index >= this.shapeStart) {
        columns[axis] = base.slopes.dailyByShape[index - this.shapeStart];
        factors[axis] = jacobian[index][axis];
        continue;
      }
      this.filter(moved);
      columns[axis] = base.columns[axis];
      factors[axis] = 1 / step;
      writeChanges(columns[axis], base.slopes.byVariance, variance, base.variance, 0);
      if (index < this.meanCount || this.inMean)
        writeChanges(columns[axis], base.slopes.byResidual, residuals, base.residuals, 1);
    }
    const product = point.map(() => zeros(point.length));
    for (let i = 0; i < point.length; i++) {
      for (let j = 0; j <= i; j++)
        product[i][j] = product[j][i] = factors[i] * factors[j] * sumProducts(columns[i], columns[j]);
    }
    return product;
  }
}

/** Adds a term to the sum of `kept` earlier ones. */
function writeChanges(
  changes: Float64Array,
  slopes: Float64Array,
  after: Float64Array,
  before: Float64Array,
  kept: number,
): void {
  // @simd
  for (let day = 0; day < changes.length; day++)
    changes[day] = (kept > 0 ? changes[day] : 0) + slopes[day] * (after[day] - before[day]);
}
