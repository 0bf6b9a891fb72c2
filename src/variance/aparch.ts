import { exp, log, log1p, pow } from "../numerics/elementary.js";
import type { Slopes } from "../distributions/distribution.js";
import { checkKeys } from "../numerics/checks.js";
import { digamma, logGamma } from "../numerics/special.js";
import {
  coefficient,
  STARTING_DYNAMICS,
  varianceIntercept,
  type Path,
  type Recursion,
  type VarianceModel,
} from "./variance-model.js";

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

class AparchRecursion implements Recursion {
  /** σ^δ and the shock (|e| − γe)^δ, with the logarithms that their powers are taken through. */
  private readonly powered: Float64Array;
  private readonly logPowered: Float64Array;
  private readonly shocks: Float64Array;
  private readonly logSizes: Float64Array;
  private meanShock: number = NaN;

  constructor(private readonly path: Path) {
    [this.powered, this.logPowered, this.shocks, this.logSizes] = [0, 1, 2, 3].map(
      () => new Float64Array(path.variance.length),
    );
  }

  private fillShocks(gamma: number, delta: number, from: number, to: number): number {
    const { residuals } = this.path;
    let sum = 0;
    for (let day = from; day < to; day++) {
      this.logSizes[day] = log(Math.abs(residuals[day]) - gamma * residuals[day]);
      this.shocks[day] = exp(delta * this.logSizes[day]);
      sum += this.shocks[day];
    }
    return sum;
  }

  run([omega, alpha, beta, gamma, delta]: number[], from: number, to: number): void {
    const { powered, logPowered, shocks } = this;
    const { variance, initialVariance, meanSquare, sampleLength } = this.path;
    if (from === 0) {
      this.meanShock = this.fillShocks(gamma, delta, 0, sampleLength) / sampleLength;
      const level = pow(meanSquare, delta / 2);
      if (initialVariance === "unconditional")
        powered[0] = omega / (1 - alpha * normalShock(gamma, delta).value - beta);
      else powered[0] = initialVariance === "sample" ? level : omega + alpha * this.meanShock + beta * level;
    }
    this.fillShocks(gamma, delta, from === 0 ? sampleLength : from - 1, to - 1);
    for (let day = from; day < to; day++) {
      if (day > 0) powered[day] = omega + alpha * shocks[day - 1] + beta * powered[day - 1];
      logPowered[day] = log(powered[day]);
      variance[day] = exp((2 / delta) * logPowered[day]);
    }
  }

  pullBack([, alpha, beta, gamma, delta]: number[], { byVariance, byResidual }: Slopes, gradient: number[]): number {
    const { powered, logPowered, shocks, logSizes } = this;
    const { residuals, variance, initialVariance, meanSquare } = this.path;
    const days = variance.length;
    gradient.fill(0);
    // From here on byVariance holds the whole derivative by σ^δ.
    for (let day = days - 1; day >= 0; day--) {
      const byLog = (2 / delta) * byVariance[day] * variance[day];
      gradient[4] -= (byLog * logPowered[day]) / delta;
      byVariance[day] = byLog / powered[day] + (day + 1 < days ? beta * byVariance[day + 1] : 0);
    }
    const byFirst = byVariance[0];
    const byMeanShock = initialVariance === "presample" ? (alpha * byFirst) / days : 0;
    for (let day = 0; day < days; day++) {
      const next = day + 1 < days ? byVariance[day + 1] : 0;
      gradient[0] += next;
      gradient[1] += next * shocks[day];
      gradient[2] += next * powered[day];
      const residual = residuals[day];
      if (residual === 0) continue;
      const byLogShock = (alpha * next + byMeanShock) * shocks[day];
      gradient[3] -= (byLogShock * delta * residual) / (Math.abs(residual) - gamma * residual);
      gradient[4] += byLogShock * logSizes[day];
      byResidual[day] += (byLogShock * delta) / residual;
    }

    if (initialVariance === "unconditional") {
      const shock = normalShock(gamma, delta);
      const byIntercept = byFirst / (1 - alpha * shock.value - beta);
      gradient[0] += byIntercept;
      [shock.value, 1, alpha * shock.byGamma, alpha * shock.byDelta].forEach((slope, index) => {
        gradient[index + 1] += byIntercept * powered[0] * slope;
      });
      return 0;
    }
    const level = pow(meanSquare, delta / 2);
    if (initialVariance === "presample")
      [1, this.meanShock, level].forEach((slope, index) => (gradient[index] += byFirst * slope));
    const byLogLevel = byFirst * level * (initialVariance === "presample" ? beta : 1);
    gradient[4] += 0.5 * byLogLevel * log(meanSquare);
    return (0.5 * byLogLevel * delta) / meanSquare;
  }
}

/** Ding, Granger and Engle's APARCH(1,1): σ^δ = ω + α(|e| − γe)^δ + β σ^δ. */
export function aparch(options: Record<string, never> = {}): VarianceModel {
  checkKeys("aparch options", options, []);
  return {
    name: "aparch",
    label: "APARCH(1,1)",
    parameters: [
      { ...varianceIntercept, dimension: "delta" },
      coefficient("alpha", 2),
      coefficient("beta"),
      { name: "gamma", lower: -0.9999, upper: 0.9999, valid: [-0.999999, 0.999999] },
      { name: "delta", lower: 0.3, upper: 4, valid: [0.05, 10] },
    ],
    // The persistence is not linear in the parameters, so it is reported and not imposed.
    constraints: [],
    starts: [
      ...STARTING_DYNAMICS.map(([reaction, memory]) => [1 - reaction - memory, reaction, memory, 0, 1.6]),
      [0.03, 0.08, 0.9, 0.6, 0.8],
      [0.03, 0.04, 0.88, 0, 3],
    ],
    shockLags: 1,
    atZero: "kink",
    bind: (path) => new AparchRecursion(path),
    dynamics([omega, alpha, beta, gamma, delta], distribution) {
      const shock =
        delta >= distribution.tailIndex ? Infinity : distribution.expect((z) => pow(Math.abs(z) - gamma * z, delta));
      return { form: "power", power: delta, intercept: omega, persistence: alpha === 0 ? beta : alpha * shock + beta };
    },
  };
}
