import { checkInteger, checkKeys } from "../numerics/checks.js";
import { quadraticModel } from "./quadratic.js";
import { withRegressors, type RegressorOptions } from "./regressors.js";
import type { VarianceModel } from "./variance-model.js";

export interface OrderOptions extends RegressorOptions {
  /** Lags of the squared shock (alpha, alpha2 ...). Default 1. */
  p?: number;
  /** Lags of the variance (beta, beta2 ...). Default 1. */
  q?: number;
}

const MOST_LAGS = 20;

function build(name: string, options: OrderOptions): VarianceModel {
  const { p = 1, q = 1 } = options;
  checkInteger("p", p, 1, MOST_LAGS);
  checkInteger("q", q, 0, MOST_LAGS);
  return withRegressors(quadraticModel(name, { p, q, asymmetric: name === "gjr" }), options);
}

/**
 * Engle's ARCH(p): σ² = ω + α e².
 * @example fit(returns, { variance: arch({ p: 5 }) })
 */
export function arch(options: Omit<OrderOptions, "q"> = {}): VarianceModel {
  checkKeys("arch options", options, ["p", "regressor"]);
  return build("arch", { ...options, q: 0 });
}

/**
 * Bollerslev's GARCH(p, q): σ² = ω + α e² + β σ².
 * @example fit(returns, { variance: garch({ regressor: afterTheReform }) }).params.effect
 */
export function garch(options: OrderOptions = {}): VarianceModel {
  checkKeys("garch options", options, ["p", "q", "regressor"]);
  return build("garch", options);
}

/**
 * Glosten, Jagannathan and Runkle's model: GARCH(p, q) plus γ e² after a fall.
 * @example fit(returns, { variance: gjr() }).params.gamma
 */
export function gjr(options: OrderOptions = {}): VarianceModel {
  checkKeys("gjr options", options, ["p", "q", "regressor"]);
  return build("gjr", options);
}
