import { exp, log, pow } from "../numerics/elementary.js";
import { PRODUCT_CEILING, PRODUCT_FLOOR } from "../numerics/products.js";
import { LOG_TWO_PI, logNormalCdf, NORMAL_MEAN_ABSOLUTE, normalCdf } from "../numerics/special.js";
import { defineDistribution, isStandardised, type Distribution, type FormOptions, type Total } from "./distribution.js";
import type { Kernel } from "./kernel.js";
import { normalTotal } from "./normal.js";

function kernel([skew]: number[]): Kernel {
  const norm = Math.sqrt(1 + skew * skew);
  const mean = (NORMAL_MEAN_ABSOLUTE * skew) / norm;
  const meanSlope = NORMAL_MEAN_ABSOLUTE / pow(norm, 3);
  return {
    mean,
    variance: 1 - mean * mean,
    meanSlopes: [meanSlope],
    varianceSlopes: [-2 * mean * meanSlope],
    draw: (random) => (skew * Math.abs(random.normal()) + random.normal()) / norm,
    logDensity(x, slopes) {
      const tilted = skew * x;
      const logCdf = logNormalCdf(tilted);
      if (slopes) {
        const hazard = exp(-0.5 * (LOG_TWO_PI + tilted * tilted) - logCdf);
        slopes[0] = skew * hazard - x;
        slopes[1] = x * hazard;
      }
      return Math.LN2 + logCdf - 0.5 * (LOG_TWO_PI + x * x);
    },
  };
}

/** The sum of ln 2Φ(skew·z), with no logarithm on an ordinary day. */
function sumTilts(skew: number, residuals: Float64Array, variance: Float64Array): number {
  let sum = 0;
  let product = 1;
  for (let day = 0; day < residuals.length; day++) {
    const tilted = (skew * residuals[day]) / Math.sqrt(variance[day]);
    if (tilted > -20) product *= 2 * normalCdf(tilted);
    else sum += Math.LN2 + logNormalCdf(tilted);
    if (!(product > PRODUCT_FLOOR && product < PRODUCT_CEILING)) {
      sum += log(product);
      product = 1;
    }
  }
  return sum + log(product);
}

/** Azzalini's skew-normal, from the density 2 φ(x) Φ(skew·x). */
export function skewNormal(options: FormOptions = {}): Distribution {
  const standardised = isStandardised("skewNormal", options);
  const total =
    (general: Total): Total =>
    (shape, residuals, variance, slopes) =>
      standardised || slopes
        ? general(shape, residuals, variance, slopes)
        : normalTotal(shape, residuals, variance) + sumTilts(shape[0], residuals, variance);
  return defineDistribution({
    name: "skew-normal",
    label: "skew-normal",
    standardised,
    parameters: [{ name: "skew", lower: -30, upper: 30, valid: [-1000, 1000] }],
    // Once standardised, the likelihood is flat at 0 and may peak on each side of it.
    starts: standardised ? [[-1], [1]] : [[0]],
    kernel,
    total,
  });
}
