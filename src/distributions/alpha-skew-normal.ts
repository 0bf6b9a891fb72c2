import { log } from "../numerics/elementary.js";
import { LOG_TWO_PI } from "../numerics/special.js";
import { sumLogs } from "../numerics/sum-logs.js";
import { defineDistribution, isStandardised, type Distribution, type FormOptions } from "./distribution.js";
import type { Slopes, SummingKernel } from "./kernel.js";
import { normal } from "./normal.js";
import { totalOf } from "./total.js";

/** The sum of ln((1 − skew·x)² + 1) − x²/2. `constantSlope` is added to each day's derivative by the skew. */
function sumShapes(skew: number, constantSlope: number, points: Float64Array, slopes?: Slopes): number {
  const daily = slopes?.dailyByShape?.[0];
  let squares = 0;
  let bySkew = 0;
  for (let day = 0; day < points.length; day++) {
    const x = points[day];
    const gap = 1 - skew * x;
    squares += x * x;
    points[day] = gap * gap + 1;
    if (!slopes) continue;
    const pull = (-2 * gap) / points[day];
    slopes.byResidual[day] = skew * pull - x;
    bySkew += x * pull + constantSlope;
    if (daily) daily[day] = x * pull + constantSlope;
  }
  if (slopes) slopes.byShape[0] = bySkew;
  return sumLogs(points) - 0.5 * squares;
}

function kernel([skew]: number[]): SummingKernel {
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
    logDensity: (x) => constant + log((1 - skew * x) ** 2 + 1) - 0.5 * x * x,
    sum: (points, slopes) => points.length * constant + sumShapes(skew, (-2 * skew) / mass, points, slopes),
  };
}

/**
 * Elal-Olivero's alpha-skew-normal, from the density ((1 − skew·x)² + 1) φ(x) / (2 + skew²).
 * @example fit(returns, { variance: garch(), errors: alphaSkewNormal() }).params.skew
 */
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
    nested: { errors: normal(), at: { skew: 0 } },
    kernel,
    total: totalOf(kernel, standardised),
  });
}
