import type { Slopes } from "../distributions/distribution.js";
import { exp, log, log1p, pow } from "../numerics/elementary.js";
import { digamma, logGamma } from "../numerics/special.js";
import { scratch } from "../numerics/scratch.js";
import { type Path, type Recursion } from "./variance-model.js";

/** E (|z| − γz)^δ for a normal z, and its derivatives. */
function normalShock(gamma: number, delta: number): { value: number; byGamma: number; byDelta: number } {
  const half = exp((delta / 2 - 1) * Math.LN2 + logGamma((delta + 1) / 2)) / Math.sqrt(Math.PI);
  const [fall, rise] = [pow(1 + gamma, delta), pow(1 - gamma, delta)];
  const value = half * (fall + rise);
  return {
    value,
    byGamma: half * delta * (fall / (1 + gamma) - rise / (1 - gamma)),
    byDelta: 0.5 * value * (Math.LN2 + digamma((delta + 1) / 2)) + half * (fall * log1p(gamma) + rise * log1p(-gamma)),
  };
}

/** Each day's shock (|e| − γe)^δ. */
class Shocks {
  readonly values: Float64Array;
  private readonly logSizes: Float64Array;

  constructor(private readonly residuals: Float64Array) {
    this.values = scratch(residuals.length);
    this.logSizes = scratch(residuals.length);
  }

  /** Returns their sum. */
  write(params: number[], from: number, to: number): number {
    const { residuals, values, logSizes } = this;
    const gamma = params[3];
    const delta = params[4];
    let sum = 0;
    // @simd
    for (let day = from; day < to; day++) logSizes[day] = log(Math.abs(residuals[day]) - gamma * residuals[day]);
    // @simd
    for (let day = from; day < to; day++) {
      const value = exp(delta * logSizes[day]);
      values[day] = value;
      sum += value;
    }
    return sum;
  }

  /** The derivative by a day's shock is `each`, plus alpha times the next day's entry of `byPowered`. */
  pullBack(
    params: number[],
    each: number,
    byPowered: Float64Array,
    byResidual: Float64Array,
    gradient: number[],
    from: number,
    to: number,
  ): void {
    const { residuals, values, logSizes } = this;
    const alpha = params[1];
    const gamma = params[3];
    const delta = params[4];
    let plain = 0;
    let signed = 0;
    let byDelta = 0;
    // @simd
    for (let day = from; day < to; day++) {
      const residual = residuals[day];
      if (residual === 0) continue;
      const byLogShock = (alpha * byPowered[day + 1] + each) * values[day];
      const ratio = byLogShock / residual;
      plain += byLogShock;
      signed += ratio * Math.abs(residual);
      byDelta += byLogShock * logSizes[day];
      byResidual[day] += delta * ratio;
    }
    // ln(|e| − γe) has the derivative −(sign e + γ) / (1 − γ²) by γ.
    gradient[3] -= (delta * (signed + gamma * plain)) / (1 - gamma * gamma);
    gradient[4] += byDelta;
  }
}

export class AparchRecursion implements Recursion {
  /** σ^δ and its logarithm. */
  private readonly powered: Float64Array;
  private readonly logPowered: Float64Array;
  private readonly shocks: Shocks;
  private readonly startShocks: Shocks;
  private readonly zeros: Float64Array;
  private meanShock: number = NaN;

  constructor(
    private readonly path: Path,
    private readonly offsets: Float64Array = scratch(path.variance.length),
  ) {
    this.powered = scratch(path.variance.length);
    this.logPowered = scratch(path.variance.length);
    this.zeros = scratch(path.variance.length + 1);
    this.shocks = new Shocks(path.residuals);
    this.startShocks = path.startResiduals === path.residuals ? this.shocks : new Shocks(path.startResiduals);
  }

  private firstPowered([omega, alpha, beta, gamma, delta]: number[]): number {
    const { initialVariance, meanSquare } = this.path;
    const intercept = omega + this.offsets[0];
    if (initialVariance === "unconditional") return intercept / (1 - alpha * normalShock(gamma, delta).value - beta);
    const level = pow(meanSquare, delta / 2);
    return initialVariance === "sample" ? level : intercept + alpha * this.meanShock + beta * level;
  }

  run(params: number[], from: number, to: number): void {
    const { shocks, startShocks } = this;
    const { sampleLength } = this.path;
    if (from === 0) {
      this.meanShock = startShocks.write(params, 0, sampleLength) / sampleLength;
      this.powered[0] = this.firstPowered(params);
    }
    shocks.write(params, from > 0 ? from - 1 : shocks === startShocks ? sampleLength : 0, to - 1);
    this.writeVariances(params, from, to);
  }

  /** The powers have loops of their own, in which no day waits for the one before. */
  private writeVariances(params: number[], from: number, to: number): void {
    const { powered, logPowered, offsets } = this;
    const { variance } = this.path;
    const shocks = this.shocks.values;
    const omega = params[0];
    const alpha = params[1];
    const beta = params[2];
    const exponent = 2 / params[4];
    const first = Math.max(from, 1);
    let level = powered[first - 1];
    // @simd
    for (let day = first; day < to; day++) {
      level = omega + offsets[day] + alpha * shocks[day - 1] + beta * level;
      powered[day] = level;
    }
    // @simd
    for (let day = from; day < to; day++) logPowered[day] = log(powered[day]);
    // @simd
    for (let day = from; day < to; day++) variance[day] = exp(exponent * logPowered[day]);
  }

  pullBack(params: number[], { byVariance, byResidual }: Slopes, gradient: number[], from: number, to: number): number {
    this.pullPowers(params, byVariance, gradient, from, to);
    // The shocks' part in the presample start-up rides along where both have the same residuals.
    const { initialVariance, sampleLength } = this.path;
    const byMeanShock = from === 0 && initialVariance === "presample" ? (params[1] * byVariance[0]) / sampleLength : 0;
    this.shocks.pullBack(params, byMeanShock, byVariance, byResidual, gradient, Math.max(from - 1, 0), to - 1);
    if (from > 0) return 0;
    this.startShocks.pullBack(params, byMeanShock, this.zeros, byResidual, gradient, to - 1, sampleLength);
    return this.pullFirst(params, byVariance, gradient);
  }

  /** Leaves in `byVariance` the whole derivatives by σ^δ. */
  private pullPowers(params: number[], byVariance: Float64Array, gradient: number[], from: number, to: number): void {
    const { powered, logPowered } = this;
    const { variance } = this.path;
    const shocks = this.shocks.values;
    const beta = params[2];
    const exponent = 2 / params[4];
    let byOmega = 0;
    let byAlpha = 0;
    let byBeta = 0;
    let byExponent = 0;
    // The derivative by the next day's σ^δ.
    let next = to < variance.length ? byVariance[to] : 0;
    // @simd
    for (let day = to - 1; day >= from; day--) {
      const byLog = byVariance[day] * variance[day];
      byOmega += next;
      byAlpha += next * shocks[day];
      byBeta += next * powered[day];
      byExponent += byLog * logPowered[day];
      next = (exponent * byLog) / powered[day] + beta * next;
      byVariance[day] = next;
    }
    gradient[0] += byOmega;
    gradient[1] += byAlpha;
    gradient[2] += byBeta;
    gradient[4] -= (byExponent * exponent) / params[4];
  }

  private pullFirst([, alpha, beta, gamma, delta]: number[], byVariance: Float64Array, gradient: number[]): number {
    const { initialVariance, meanSquare } = this.path;
    const byFirst = byVariance[0];
    if (initialVariance === "unconditional") {
      const shock = normalShock(gamma, delta);
      const byIntercept = (byVariance[0] /= 1 - alpha * shock.value - beta);
      gradient[0] += byIntercept;
      [shock.value, 1, alpha * shock.byGamma, alpha * shock.byDelta].forEach((slope, index) => {
        gradient[index + 1] += byIntercept * this.powered[0] * slope;
      });
      return 0;
    }
    const level = pow(meanSquare, delta / 2);
    if (initialVariance === "sample") byVariance[0] = 0;
    else [1, this.meanShock, level].forEach((slope, index) => (gradient[index] += byFirst * slope));
    const byLogLevel = byFirst * level * (initialVariance === "presample" ? beta : 1);
    gradient[4] += 0.5 * byLogLevel * log(meanSquare);
    return (0.5 * byLogLevel * delta) / meanSquare;
  }
}
