import { exp, log } from "../numerics/elementary.js";
import type { Slopes } from "../distributions/distribution.js";
import { checkKeys } from "../numerics/checks.js";
import { NORMAL_MEAN_LOG_SQUARE } from "../numerics/special.js";
import { withRegressors, type RegressorOptions } from "./regressors.js";
import {
  logMemory,
  NO_OFFSETS,
  STARTING_DYNAMICS,
  strideOf,
  type Path,
  type Recursion,
  type VarianceModel,
} from "./variance-model.js";

class LogGarchRecursion implements Recursion {
  private readonly logVariance: Float64Array;
  /** ln e², NaN for a missing shock, kept for as long as the residual in `seen` stays the same. */
  private readonly logSquares: Float64Array;
  private readonly seen: Float64Array;

  constructor(
    private readonly path: Path,
    private readonly offsets: Float64Array = NO_OFFSETS,
  ) {
    this.logVariance = new Float64Array(path.variance.length);
    this.logSquares = new Float64Array(path.variance.length);
    this.seen = new Float64Array(path.variance.length).fill(NaN);
  }

  private firstLogVariance([omega, alpha, beta]: number[]): number {
    const { initialVariance, meanSquare } = this.path;
    const intercept = omega + this.offsets[0];
    if (initialVariance === "unconditional") return (intercept + alpha * NORMAL_MEAN_LOG_SQUARE) / (1 - alpha - beta);
    return initialVariance === "sample" ? log(meanSquare) : intercept + (alpha + beta) * log(meanSquare);
  }

  run(params: number[], from: number, to: number): void {
    const { logVariance, logSquares, seen, offsets } = this;
    const { returns, residuals, variance } = this.path;
    const [omega, alpha, beta] = params;
    if (from === 0) logVariance[0] = this.firstLogVariance(params);
    const first = Math.max(from, 1);
    const stride = strideOf(offsets);
    let level = logVariance[first - 1];
    for (let day = first; day < to; day++) {
      const residual = residuals[day - 1];
      if (residual !== seen[day - 1]) {
        seen[day - 1] = residual;
        logSquares[day - 1] = residual === 0 || returns[day - 1] === 0 ? NaN : 2 * log(Math.abs(residual));
      }
      const logSquare = logSquares[day - 1];
      const intercept = omega + offsets[day * stride];
      // A missing shock is replaced by its expected value under normal errors.
      if (Number.isNaN(logSquare)) level = intercept + alpha * (level + NORMAL_MEAN_LOG_SQUARE) + beta * level;
      else level = intercept + alpha * logSquare + beta * level;
      logVariance[day] = level;
    }
    for (let day = from; day < to; day++) variance[day] = exp(logVariance[day]);
  }

  pullBack(params: number[], slopes: Slopes, gradient: number[], from: number, to: number): number {
    this.pullLater(params, slopes, gradient, Math.max(from, 1), to);
    if (from > 0) return 0;
    const { logVariance } = this;
    const { variance, initialVariance, meanSquare } = this.path;
    const { byVariance } = slopes;
    const [, alpha, beta] = params;
    const total = byVariance[0] * variance[0];
    const unconditional = initialVariance === "unconditional";
    const byIntercept = initialVariance === "sample" ? 0 : unconditional ? total / (1 - alpha - beta) : total;
    const before = unconditional ? logVariance[0] : log(meanSquare);
    byVariance[0] = byIntercept;
    gradient[0] += byIntercept;
    gradient[1] += byIntercept * (unconditional ? before + NORMAL_MEAN_LOG_SQUARE : before);
    gradient[2] += byIntercept * before;
    return ({ presample: alpha + beta, sample: 1, unconditional: 0 }[initialVariance] * total) / meanSquare;
  }

  private pullLater(
    params: number[],
    { byVariance, byResidual }: Slopes,
    gradient: number[],
    from: number,
    to: number,
  ): void {
    const { logVariance, logSquares } = this;
    const { residuals, variance } = this.path;
    const alpha = params[1];
    const beta = params[2];
    let byOmega = 0;
    let byAlpha = 0;
    let byBeta = 0;
    // The derivative by a day's log-variance through the days after it.
    let carried = 0;
    for (let day = to - 1; day >= from; day--) {
      const total = byVariance[day] * variance[day] + carried;
      const missing = Number.isNaN(logSquares[day - 1]);
      byVariance[day] = total;
      byOmega += total;
      byAlpha += total * (missing ? logVariance[day - 1] + NORMAL_MEAN_LOG_SQUARE : logSquares[day - 1]);
      byBeta += total * logVariance[day - 1];
      if (!missing) byResidual[day - 1] += (2 * alpha * total) / residuals[day - 1];
      carried = total * (missing ? alpha + beta : beta);
    }
    byVariance[from - 1] += carried / variance[from - 1];
    gradient[0] += byOmega;
    gradient[1] += byAlpha;
    gradient[2] += byBeta;
  }
}

/**
 * Log-GARCH(1,1): ln σ² = ω + α ln e² + β ln σ². A return of exactly zero counts as a missing shock.
 * @example fit(returns, { variance: logGarch(), mean: "zero" })
 */
export function logGarch(options: RegressorOptions = {}): VarianceModel {
  checkKeys("logGarch options", options, ["regressor"]);
  const meaning = "the persistence is at its limit of 1, so shocks never fade and there is no long-run variance";
  const model: VarianceModel = {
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
    bind: (path, offsets) => new LogGarchRecursion(path, offsets),
    dynamics: ([omega, alpha, beta]) => ({
      form: "log",
      intercept: omega,
      persistence: alpha + beta,
      news: (z) => 2 * alpha * log(Math.abs(z)),
      exponentialNews: false,
    }),
  };
  return withRegressors(model, options);
}
