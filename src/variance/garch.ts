import { checkInteger, checkKeys } from "../numerics/checks.js";
import { quadraticModel } from "./quadratic.js";
import type { Orders } from "./quadratic-recursion.js";
import type { VarianceModel } from "./variance-model.js";

export interface OrderOptions {
  /** Lags of the squared shock (alpha, alpha2 ...). Default 1. */
  p?: number;
  /** Lags of the variance (beta, beta2 ...). Default 1. */
  q?: number;
}

const MOST_LAGS = 20;

function toOrders({ p = 1, q = 1 }: OrderOptions, asymmetric: boolean): Orders {
  return { p: checkInteger("p", p, 1, MOST_LAGS), q: checkInteger("q", q, 0, MOST_LAGS), asymmetric };
}

/** Engle's ARCH(p): σ² = ω + α e². */
export function arch(options: Pick<OrderOptions, "p"> = {}): VarianceModel {
  checkKeys("arch options", options, ["p"]);
  const orders = toOrders({ p: options.p, q: 0 }, false);
  return quadraticModel("arch", `ARCH(${orders.p})`, orders);
}

/** Bollerslev's GARCH(p, q): σ² = ω + α e² + β σ². */
export function garch(options: OrderOptions = {}): VarianceModel {
  checkKeys("garch options", options, ["p", "q"]);
  const orders = toOrders(options, false);
  return quadraticModel("garch", `GARCH(${orders.p},${orders.q})`, orders);
}

/** Glosten, Jagannathan and Runkle's model: GARCH(p, q) plus γ e² after a fall. */
export function gjr(options: OrderOptions = {}): VarianceModel {
  checkKeys("gjr options", options, ["p", "q"]);
  const orders = toOrders(options, true);
  return quadraticModel("gjr", `GJR(${orders.p},${orders.q})`, orders);
}
