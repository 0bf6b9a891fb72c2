import { log } from "../../numerics/elementary.js";
import { addLeanSlopes, alphaSkewNormal, sumLogLeans } from "../../distributions/alpha-skew-normal.js";
import { type Distribution, type Slopes } from "../../distributions/distribution.js";
import { normalTotal } from "../../distributions/normal.js";

function total(shape: number[], residuals: Float64Array, variance: Float64Array, slopes?: Slopes): number {
  const [skew] = shape;
  const normalPart = normalTotal(shape, residuals, variance, slopes);
  if (slopes) addLeanSlopes(skew, residuals, slopes);
  return normalPart + sumLogLeans(skew, residuals) - residuals.length * log(2 + skew * skew);
}

/**
 * The alpha-skew-normal as Kusumawati, Nugroho and Sasongko use it: A multiplies the raw return, not z.
 * It integrates to (2 + A²σ²)/(2 + A²), so it is a density only where σ = 1. It serves to reproduce their tables;
 * simulations and forecasts draw from that σ = 1 distribution.
 */
export function paperAlphaSkewNormal(): Distribution {
  return { ...alphaSkewNormal({ standardised: false }), label: "the paper's alpha-skew-normal", total };
}
