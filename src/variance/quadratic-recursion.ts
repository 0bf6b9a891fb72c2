/**
 * The recursion that ARCH, GARCH and GJR share: σ² = ω + offset + Σ (α + γ·[e < 0]) e² + Σ β σ².
 *
 * One loop takes the first lag of the shock and two of the variance, which it keeps in registers; a coefficient that the
 * model lacks is 0 there, and costs next to nothing while each day waits for the one before. Further lags add passes.
 */
import type { Slopes } from "../distributions/distribution.js";
import { scratch } from "../numerics/scratch.js";
import { addShockLag, addVarianceLags, pullShockLag, pullVarianceLags } from "./further-lags.js";
import { pullDay, runDay, type Orders } from "./quadratic-day.js";
import { type Path, type Recursion } from "./variance-model.js";

/** A lag's coefficients, with 0 for those that the model lacks. */
export function coefficientsAt(
  { p, q, asymmetric }: Orders,
  params: number[],
  lag: number,
): { alpha: number; beta: number; gamma: number } {
  return {
    alpha: lag <= p ? params[lag] : 0,
    beta: lag <= q ? params[p + lag] : 0,
    gamma: lag <= p && asymmetric ? params[p + q + lag] : 0,
  };
}

/** Each parameter's weight in the persistence, when half of the squared shock comes from falls. */
export function persistenceWeights({ p, q, asymmetric }: Orders): number[] {
  return [0, ...Array<number>(p + q).fill(1), ...Array<number>(asymmetric ? p : 0).fill(0.5)];
}

export class QuadraticRecursion implements Recursion {
  private readonly weights: number[];
  /** How many lags of the variance the main loop takes. */
  private readonly carried: number;
  /** The variance and squared shock before the first day, and the derivative by it so far. */
  private level: number = NaN;
  private byLevel: number = 0;

  constructor(
    private readonly orders: Orders,
    private readonly path: Path,
    private readonly offsets: Float64Array = scratch(path.variance.length),
  ) {
    this.weights = persistenceWeights(orders);
    this.carried = orders.q > 2 ? 0 : orders.q;
  }

  private persistence(params: number[]): number {
    return this.weights.reduce((sum, weight, index) => sum + weight * params[index], 0);
  }

  private isOneDay(from: number, to: number): boolean {
    return to === from + 1 && from >= this.orders.p && from >= this.orders.q;
  }

  run(params: number[], from: number, to: number): void {
    if (this.isOneDay(from, to)) runDay(this.orders, params, this.offsets[from], this.path, from);
    else this.runPasses(params, from, to);
  }

  private runPasses(params: number[], from: number, to: number): void {
    const { orders, path } = this;
    const { variance, initialVariance, meanSquare } = path;
    if (from === 0) {
      const intercept = params[0] + this.offsets[0];
      this.level = initialVariance === "unconditional" ? intercept / (1 - this.persistence(params)) : meanSquare;
      variance[0] = initialVariance === "presample" ? intercept + this.persistence(params) * meanSquare : this.level;
    }
    const first = Math.max(from, 1);
    // Further shocks gather in the variances themselves, from where the main loop takes them as offsets.
    let offsets = this.offsets;
    for (let lag = 2; lag <= orders.p; lag++, offsets = variance) {
      const { alpha, gamma } = coefficientsAt(orders, params, lag);
      addShockLag(lag, alpha, gamma, this.level, path, offsets, first, to);
    }
    this.runNearLags(params, offsets, first, to);
    if (orders.q > 2) addVarianceLags(params, orders.p, orders.q, this.level, variance, first, to);
  }

  private runNearLags(params: number[], offsets: Float64Array, from: number, to: number): void {
    const { p, q, asymmetric } = this.orders;
    const { residuals, variance } = this.path;
    const omega = params[0];
    // (α + γ·[e < 0]) e² = (α + γ/2) e² − (γ/2) e|e|
    const signed = asymmetric ? params[p + q + 1] / 2 : 0;
    const even = params[1] + signed;
    const beta = this.carried > 0 ? params[p + 1] : 0;
    const beta2 = this.carried > 1 ? params[p + 2] : 0;
    let previous = variance[from - 1];
    let earlier = from > 1 ? variance[from - 2] : this.level;
    // @simd
    for (let day = from; day < to; day++) {
      const residual = residuals[day - 1];
      const shock = (even * residual - signed * Math.abs(residual)) * residual;
      const rest = omega + offsets[day] + shock + beta2 * earlier;
      earlier = previous;
      previous = rest + beta * previous;
      variance[day] = previous;
    }
  }

  pullBack(params: number[], slopes: Slopes, gradient: number[], from: number, to: number): number {
    if (!this.isOneDay(from, to)) return this.pullPasses(params, slopes, gradient, from, to);
    pullDay(this.orders, params, this.path, slopes, gradient, from);
    return 0;
  }

  private pullPasses(params: number[], slopes: Slopes, gradient: number[], from: number, to: number): number {
    const { orders, path, level } = this;
    const { p, q, asymmetric } = orders;
    const first = Math.max(from, 1);
    if (q > 2) this.byLevel += pullVarianceLags(params, p, q, level, path.variance, slopes, gradient, first, to);
    this.pullNearLags(params, slopes, gradient, first, to);
    for (let lag = 2; lag <= p; lag++) {
      const { alpha, gamma } = coefficientsAt(orders, params, lag);
      const { byAlpha, byGamma, byLevel } = pullShockLag(lag, alpha, gamma, level, path, slopes, first, to);
      gradient[lag] += byAlpha;
      if (asymmetric) gradient[p + q + lag] += byGamma;
      this.byLevel += byLevel;
    }
    return from === 0 ? this.pullFirst(params, slopes.byVariance, gradient) : 0;
  }

  private pullNearLags(params: number[], slopes: Slopes, gradient: number[], from: number, to: number): void {
    const { p, q, asymmetric } = this.orders;
    const { residuals, variance } = this.path;
    const { byVariance, byResidual } = slopes;
    const signed = asymmetric ? params[p + q + 1] : 0;
    const even = 2 * params[1] + signed;
    const beta = this.carried > 0 ? params[p + 1] : 0;
    const beta2 = this.carried > 1 ? params[p + 2] : 0;
    let byOmega = 0;
    let byEven = 0;
    let bySigned = 0;
    let byBeta = 0;
    let byBeta2 = 0;
    // The whole derivatives by a day's variance and by the next day's.
    let total = 0;
    let later = 0;
    // @simd
    for (let day = to - 1; day >= from; day--) {
      const rest = byVariance[day] + beta2 * later;
      later = total;
      total = rest + beta * total;
      byVariance[day] = total;
      const residual = residuals[day - 1];
      const previous = variance[day - 1];
      const pull = total * residual;
      const sizePull = total * Math.abs(residual);
      byOmega += total;
      byEven += pull * residual;
      bySigned += sizePull * residual;
      byBeta += total * previous;
      byBeta2 += later * previous;
      byResidual[day - 1] += even * pull - signed * sizePull;
    }
    byVariance[from - 1] += beta * total + beta2 * later;
    if (from > 1) byVariance[from - 2] += beta2 * total;
    else this.byLevel += beta2 * total;
    gradient[0] += byOmega;
    gradient[1] += byEven;
    if (asymmetric) gradient[p + q + 1] += (byEven - bySigned) / 2;
    if (this.carried > 0) gradient[p + 1] += byBeta;
    if (this.carried > 1) gradient[p + 2] += byBeta2 + total * (from > 1 ? variance[from - 2] : this.level);
  }

  /** The first day: both start-ups that use the parameters have the form intercept + persistence · level. */
  private pullFirst(params: number[], byVariance: Float64Array, gradient: number[]): number {
    const { level, byLevel } = this;
    const { initialVariance } = this.path;
    const byFirst = byVariance[0];
    const persistence = this.persistence(params);
    const byIntercept = { presample: byFirst, sample: 0, unconditional: (byFirst + byLevel) / (1 - persistence) }[
      initialVariance
    ];
    this.byLevel = 0;
    byVariance[0] = byIntercept;
    gradient[0] += byIntercept;
    this.weights.forEach((weight, index) => (gradient[index] += weight * level * byIntercept));
    return { presample: byLevel + persistence * byFirst, sample: byLevel + byFirst, unconditional: 0 }[initialVariance];
  }
}
