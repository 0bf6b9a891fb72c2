import { exp } from "../numerics/elementary.js";
import { checkKeys } from "../numerics/checks.js";
import { defineDistribution, type Distribution } from "./distribution.js";
import type { Kernel } from "./kernel.js";
import { degreesOfFreedom, studentKernel } from "./student-t.js";

/** A Student-t whose left half is stretched by 1 − skew and whose right half by 1 + skew. */
function kernel([nu, skew]: number[]): Kernel {
  const central = studentKernel([nu]);
  const atZero = new Float64Array(2);
  const meanAbsolute = (2 * nu * exp(central.logDensity(0, atZero))) / (nu - 1);
  const mean = 2 * skew * meanAbsolute;
  const meanByNu = mean * (atZero[1] + 1 / nu - 1 / (nu - 1));
  const widening = 1 + 3 * skew * skew;
  return {
    mean,
    variance: widening * central.variance - mean * mean,
    meanSlopes: [meanByNu, 2 * meanAbsolute],
    varianceSlopes: [
      widening * central.varianceSlopes[0] - 2 * mean * meanByNu,
      6 * skew * central.variance - 4 * mean * meanAbsolute,
    ],
    tailIndex: nu,
    draw: (random) => Math.abs(central.draw(random)) * (2 * random.uniform() < 1 + skew ? skew + 1 : skew - 1),
    logDensity(x, slopes) {
      const stretch = x < 0 ? 1 - skew : 1 + skew;
      const value = central.logDensity(x / stretch, slopes);
      if (slopes) {
        slopes[0] /= stretch;
        slopes[2] = (-slopes[0] * Math.abs(x)) / stretch;
      }
      return value;
    },
  };
}

/** Hansen's (1994) skew-t: `nu` is his η and `skew` his λ. */
export function skewT(options: Record<string, never> = {}): Distribution {
  checkKeys("skewT options", options, []);
  return defineDistribution({
    name: "skew-t",
    label: "skew-t",
    standardised: true,
    parameters: [degreesOfFreedom, { name: "skew", lower: -0.99, upper: 0.99, valid: [-0.9999, 0.9999] }],
    starts: [[7, 0]],
    kernel,
  });
}
