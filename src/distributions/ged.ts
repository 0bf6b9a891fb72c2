import { exp, log, pow } from "../numerics/elementary.js";
import { checkKeys } from "../numerics/checks.js";
import { digamma, logGamma } from "../numerics/special.js";
import { defineDistribution, type Distribution } from "./distribution.js";
import type { Kernel } from "./kernel.js";

/** The density proportional to exp(−|x|^nu). */
function kernel([nu]: number[]): Kernel {
  const constant = -Math.LN2 - logGamma(1 + 1 / nu);
  const constantSlope = digamma(1 + 1 / nu) / (nu * nu);
  const variance = exp(logGamma(3 / nu) - logGamma(1 / nu));
  return {
    mean: 0,
    variance,
    meanSlopes: [0],
    varianceSlopes: [(variance * (digamma(1 / nu) - 3 * digamma(3 / nu))) / (nu * nu)],
    heavyTails: nu <= 1,
    draw: (random) => pow(random.gamma(1 / nu), 1 / nu) * (random.uniform() < 0.5 ? -1 : 1),
    logDensity(x, slopes) {
      const logSize = log(Math.abs(x));
      const power = exp(nu * logSize);
      if (slopes) {
        slopes[0] = x === 0 ? 0 : (-nu * power) / x;
        slopes[1] = x === 0 ? constantSlope : constantSlope - power * logSize;
      }
      return constant - power;
    },
  };
}

/** The generalised error distribution: Laplace at `nu` = 1, normal at 2. */
export function ged(options: Record<string, never> = {}): Distribution {
  checkKeys("ged options", options, []);
  return defineDistribution({
    name: "ged",
    label: "GED",
    standardised: true,
    parameters: [{ name: "nu", lower: 0.3, upper: 20, valid: [0.1, 50], reciprocal: true }],
    starts: [[1.5]],
    kinked: true,
    kernel,
  });
}
