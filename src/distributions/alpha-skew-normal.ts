import { log } from "../numerics/elementary.js";
import { LOG_TWO_PI } from "../numerics/special.js";
import { defineDistribution, isStandardised, type Distribution, type FormOptions } from "./distribution.js";
import type { Kernel } from "./kernel.js";

function kernel([skew]: number[]): Kernel {
  const mass = 2 + skew * skew;
  const constant = -log(mass) - 0.5 * LOG_TWO_PI;
  const mean = (-2 * skew) / mass;
  const meanSlope = (2 * skew * skew - 4) / mass ** 2;
  return {
    mean,
    variance: 3 - 4 / mass - mean * mean,
    meanSlopes: [meanSlope],
    varianceSlopes: [(8 * skew) / mass ** 2 - 2 * mean * meanSlope],
    draw(random) {
      // The size comes from the distribution's symmetric part, a mixture of chi(1) and chi(3); the odd part sets the sign.
      const size = Math.sqrt(2 * random.gamma(random.uniform() * mass < 2 ? 0.5 : 1.5));
      const chanceOfPlus = 0.5 - (skew * size) / (2 + (skew * size) ** 2);
      return random.uniform() < chanceOfPlus ? size : -size;
    },
    logDensity(x, slopes) {
      const gap = 1 - skew * x;
      const weight = gap * gap + 1;
      if (slopes) {
        slopes[0] = (-2 * skew * gap) / weight - x;
        slopes[1] = (-2 * x * gap) / weight - (2 * skew) / mass;
      }
      return constant + log(weight) - 0.5 * x * x;
    },
  };
}

/** Elal-Olivero's alpha-skew-normal, from the density ((1 − skew·x)² + 1) φ(x) / (2 + skew²). */
export function alphaSkewNormal(options: FormOptions = {}): Distribution {
  const standardised = isStandardised("alphaSkewNormal", options);
  return defineDistribution({
    name: "alpha-skew-normal",
    label: "alpha-skew-normal",
    standardised,
    // Beyond 1.34 the density has two modes.
    parameters: [{ name: "skew", lower: -1.34, upper: 1.34, valid: [-1000, 1000] }],
    // Once standardised, the likelihood is flat at 0, and the skewness turns back as the skew grows.
    starts: standardised ? [[-0.5], [0.5], [-1.2], [1.2]] : [[0]],
    kernel,
  });
}
