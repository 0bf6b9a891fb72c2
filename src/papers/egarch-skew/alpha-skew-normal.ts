import { log } from "../../numerics/elementary.js";
import { PRODUCT_CEILING } from "../../numerics/products.js";
import { alphaSkewNormal } from "../../distributions/alpha-skew-normal.js";
import { type Distribution, type Slopes } from "../../distributions/distribution.js";
import { normalTotal } from "../../distributions/normal.js";

function total(shape: number[], residuals: Float64Array, variance: Float64Array, slopes?: Slopes): number {
  const [skew] = shape;
  const mass = 2 + skew * skew;
  let sum = normalTotal(shape, residuals, variance, slopes) - residuals.length * log(mass);
  let product = 1;
  let bySkew = 0;
  for (let day = 0; day < residuals.length; day++) {
    const gap = 1 - skew * residuals[day];
    const weight = gap * gap + 1;
    product *= weight;
    if (product > PRODUCT_CEILING) {
      sum += log(product);
      product = 1;
    }
    if (!slopes) continue;
    const daily = (-2 * residuals[day] * gap) / weight - (2 * skew) / mass;
    slopes.byResidual[day] -= (2 * skew * gap) / weight;
    bySkew += daily;
    if (slopes.dailyByShape) slopes.dailyByShape[0][day] = daily;
  }
  if (slopes) slopes.byShape[0] = bySkew;
  return sum + log(product);
}

/**
 * The alpha-skew-normal as Kusumawati, Nugroho and Sasongko use it: A multiplies the raw return, not z.
 * It integrates to (2 + A²σ²)/(2 + A²), so it is a density only where σ = 1. It serves to reproduce their tables;
 * simulations and forecasts draw from that σ = 1 distribution.
 */
export function paperAlphaSkewNormal(): Distribution {
  return { ...alphaSkewNormal({ standardised: false }), label: "the paper's alpha-skew-normal", total };
}
