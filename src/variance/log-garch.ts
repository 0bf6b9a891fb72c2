import { exp, log } from "../numerics/elementary.js";
import type { Slopes } from "../distributions/distribution.js";
import { checkKeys } from "../numerics/checks.js";
import { NORMAL_MEAN_LOG_SQUARE } from "../numerics/special.js";
import { logMemory, STARTING_DYNAMICS, type Path, type Recursion, type VarianceModel } from "./variance-model.js";

class LogGarchRecursion implements Recursion {
  private readonly logVariance: Float64Array;
  /** ln e², NaN for a missing shock, kept for as long as the residual in `seen` stays the same. */
  private readonly logSquares: Float64Array;
  private readonly seen: Float64Array;

  constructor(private readonly path: Path) {
    this.logVariance = new Float64Array(path.variance.length);
    this.logSquares = new Float64Array(path.variance.length);
    this.seen = new Float64Array(path.variance.length).fill(NaN);
  }

  private firstLogVariance([omega, alpha, beta]: number[]): number {
    const { initialVariance, meanSquare } = this.path;
    if (initialVariance === "unconditional") return (omega + alpha * NORMAL_MEAN_LOG_SQUARE) / (1 - alpha - beta);
    return initialVariance === "sample" ? log(meanSquare) : omega + (alpha + beta) * log(meanSquare);
  }

  run(params: number[], from: number, to: number): void {
    const { logVariance, logSquares, seen } = this;
    const { returns, residuals, variance } = this.path;
    const [omega, alpha, beta] = params;
    if (from === 0) logVariance[0] = this.firstLogVariance(params);
    const first = Math.max(from, 1);
    let level = logVariance[first - 1];
    for (let day = first; day < to; day++) {
      const residual = residuals[day - 1];
      if (residual !== seen[day - 1]) {
        seen[day - 1] = residual;
        logSquares[day - 1] = residual === 0 || returns[day - 1] === 0 ? NaN : 2 * log(Math.abs(residual));
      }
      const logSquare = logSquares[day - 1];
      // A missing shock is replaced by its expected value under normal errors.
      if (Number.isNaN(logSquare)) level = omega + alpha * (level + NORMAL_MEAN_LOG_SQUARE) + beta * level;
      else level = omega + alpha * logSquare + beta * level;
      logVariance[day] = level;
    }
    for (let day = from; day < to; day++) variance[day] = exp(logVariance[day]);
  }

  pullBack(params: number[], { byVariance, byResidual }: Slopes, gradient: number[]): number {
    const { logVariance, logSquares } = this;
    const { residuals, variance, initialVariance, meanSquare } = this.path;
    const [, alpha, beta] = params;
    const last = variance.length - 1;
    let byOmega = 0;
    let byAlpha = 0;
    let byBeta = 0;
    // The derivative by the next day's log-variance.
    let total = byVariance[last] * variance[last];
    for (let day = last - 1; day >= 0; day--) {
      const missing = Number.isNaN(logSquares[day]);
      byOmega += total;
      byAlpha += total * (missing ? logVariance[day] + NORMAL_MEAN_LOG_SQUARE : logSquares[day]);
      byBeta += total * logVariance[day];
      if (!missing) byResidual[day] += (2 * alpha * total) / residuals[day];
      total = byVariance[day] * variance[day] + total * (missing ? alpha + beta : beta);
    }
    const unconditional = initialVariance === "unconditional";
    const byIntercept = initialVariance === "sample" ? 0 : unconditional ? total / (1 - alpha - beta) : total;
    const before = unconditional ? logVariance[0] : log(meanSquare);
    gradient[0] = byOmega + byIntercept;
    gradient[1] = byAlpha + byIntercept * (unconditional ? before + NORMAL_MEAN_LOG_SQUARE : before);
    gradient[2] = byBeta + byIntercept * before;
    return ({ presample: alpha + beta, sample: 1, unconditional: 0 }[initialVariance] * total) / meanSquare;
  }
}

/** Log-GARCH(1,1): ln σ² = ω + α ln e² + β ln σ². A return of exactly zero counts as a missing shock. */
export function logGarch(options: Record<string, never> = {}): VarianceModel {
  checkKeys("logGarch options", options, []);
  const meaning = "the persistence is at its limit of 1, so shocks never fade and there is no long-run variance";
  return {
    name: "log-garch",
    label: "Log-GARCH(1,1)",
    parameters: [
      { name: "omega", lower: -Infinity, upper: Infinity, logIntercept: ["alpha", "beta"] },
      // At −1/2 and below, |z|^(2α) has no mean, and so neither has the variance.
      { name: "alpha", lower: -0.49, upper: 1 },
      logMemory,
    ],
    constraints: [{ weights: { alpha: 1, beta: 1 }, limit: 1, meaning }],
    starts: STARTING_DYNAMICS.map(([reaction, memory]) => {
      const alpha = reaction / 2;
      return [-1.15 * alpha * NORMAL_MEAN_LOG_SQUARE, alpha, memory + 0.4 * reaction];
    }),
    shockLags: 1,
    atZero: "pole",
    bind: (path) => new LogGarchRecursion(path),
    dynamics: ([omega, alpha, beta]) => ({
      form: "log",
      intercept: omega,
      persistence: alpha + beta,
      news: (z) => 2 * alpha * log(Math.abs(z)),
      exponentialNews: false,
    }),
  };
}
