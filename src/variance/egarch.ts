import { exp, log } from "../numerics/elementary.js";
import type { Slopes } from "../distributions/distribution.js";
import { checkKeys } from "../numerics/checks.js";
import { NORMAL_MEAN_ABSOLUTE } from "../numerics/special.js";
import { logMemory, STARTING_DYNAMICS, type Path, type Recursion, type VarianceModel } from "./variance-model.js";

class EgarchRecursion implements Recursion {
  private readonly logVariance: Float64Array;
  /** 1/σ */
  private readonly precision: Float64Array;

  constructor(private readonly path: Path) {
    this.logVariance = new Float64Array(path.variance.length);
    this.precision = new Float64Array(path.variance.length);
  }

  private firstLogVariance([omega, alpha, beta]: number[]): number {
    const { initialVariance, meanSquare } = this.path;
    if (initialVariance === "unconditional") return (omega + alpha * NORMAL_MEAN_ABSOLUTE) / (1 - beta);
    // Before the first day |z| is 1, and its unknown sign counts as 0.
    return initialVariance === "sample" ? log(meanSquare) : omega + alpha + beta * log(meanSquare);
  }

  run(params: number[], from: number, to: number): void {
    const { logVariance, precision } = this;
    const { residuals, variance } = this.path;
    const [omega, alpha, beta, gamma] = params;
    let level = from === 0 ? this.firstLogVariance(params) : logVariance[from - 1];
    let inverse = from === 0 ? 0 : precision[from - 1];
    for (let day = from; day < to; day++) {
      if (day > 0) {
        const residual = residuals[day - 1];
        level = omega + beta * level + (alpha * Math.abs(residual) + gamma * residual) * inverse;
      }
      inverse = exp(-0.5 * level);
      logVariance[day] = level;
      precision[day] = inverse;
      variance[day] = 1 / (inverse * inverse);
    }
  }

  pullBack(params: number[], { byVariance, byResidual }: Slopes, gradient: number[]): number {
    const { logVariance, precision } = this;
    const { residuals, variance, initialVariance, meanSquare } = this.path;
    const [, alpha, beta, gamma] = params;
    let byOmega = 0;
    let byAlpha = 0;
    let byBeta = 0;
    let byGamma = 0;
    // The derivative by the next day's log-variance.
    let total = 0;
    for (let day = variance.length - 1; day >= 0; day--) {
      const residual = residuals[day];
      const z = residual * precision[day];
      const news = alpha * Math.abs(z) + gamma * z;
      byOmega += total;
      byAlpha += total * Math.abs(z);
      byBeta += total * logVariance[day];
      byGamma += total * z;
      byResidual[day] += (total * news) / (residual || 1);
      total = byVariance[day] * variance[day] + total * (beta - 0.5 * news);
    }
    const unconditional = initialVariance === "unconditional";
    const byIntercept = initialVariance === "sample" ? 0 : unconditional ? total / (1 - beta) : total;
    gradient[0] = byOmega + byIntercept;
    gradient[1] = byAlpha + byIntercept * (unconditional ? NORMAL_MEAN_ABSOLUTE : 1);
    gradient[2] = byBeta + byIntercept * (unconditional ? logVariance[0] : log(meanSquare));
    gradient[3] = byGamma;
    return ({ presample: beta, sample: 1, unconditional: 0 }[initialVariance] * total) / meanSquare;
  }

  forgetting([, alpha, beta, gamma]: number[]): number {
    const { residuals } = this.path;
    let sum = 0;
    let product = 1;
    for (let day = 0; day < residuals.length; day++) {
      const z = residuals[day] * this.precision[day];
      product *= beta - 0.5 * (alpha * Math.abs(z) + gamma * z);
      if (day % 32 === 31 || day === residuals.length - 1) {
        sum += log(Math.abs(product));
        product = 1;
      }
    }
    return sum / residuals.length;
  }
}

/** Nelson's EGARCH(1,1), with |z| not centred: ln σ² = ω + α|z| + γz + β ln σ². */
export function egarch(options: Record<string, never> = {}): VarianceModel {
  checkKeys("egarch options", options, []);
  return {
    name: "egarch",
    label: "EGARCH(1,1)",
    parameters: [
      { name: "omega", lower: -Infinity, upper: Infinity, logIntercept: ["beta"] },
      { name: "alpha", lower: -5, upper: 5 },
      logMemory,
      { name: "gamma", lower: -5, upper: 5 },
    ],
    constraints: [],
    starts: STARTING_DYNAMICS.map(([reaction, memory]) => {
      const alpha = 1.7 * reaction;
      const beta = memory + 0.9 * reaction;
      // The mean log-variance lies below the log of the mean variance.
      return [-alpha * NORMAL_MEAN_ABSOLUTE - 0.3 * (1 - beta), alpha, beta, 0];
    }),
    shockLags: 1,
    atZero: "kink",
    bind: (path) => new EgarchRecursion(path),
    dynamics: ([omega, alpha, beta, gamma]) => ({
      form: "log",
      intercept: omega,
      persistence: beta,
      news: (z) => alpha * Math.abs(z) + gamma * z,
      exponentialNews: true,
    }),
  };
}
