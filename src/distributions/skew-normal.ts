import { exp } from "../numerics/elementary.js";
import { LOG_TWO_PI, logNormalCdf, NORMAL_MEAN_ABSOLUTE } from "../numerics/special.js";
import { sumLogs } from "../numerics/sum-logs.js";
import { writeMillsRatios } from "../numerics/mills-ratio.js";
import { workArray } from "../numerics/scratch.js";
import { sumProducts } from "../numerics/matrix.js";
import { writePolynomial } from "../numerics/polynomial.js";
import { defineDistribution, isStandardised, type Distribution, type FormOptions } from "./distribution.js";
import type { Slopes, SummingKernel } from "./kernel.js";
import { normal } from "./normal.js";
import { dailySlopes, totalOf } from "./total.js";

/** The Taylor series of 2Φ(t) is 1 + t times this one in t². It is exact to rounding while |t| is below 1/2. */
const NEAR_ZERO = [
  1,
  -1 / 6,
  1 / 40,
  -1 / 336,
  1 / 3456,
  -1 / 42_240,
  1 / 599_040,
  -1 / 9_676_800,
  1 / 175_472_640,
  -1 / 3_530_096_640,
].map((term) => NORMAL_MEAN_ABSOLUTE * term);

/** Σ ln 2Φ(skew·x) by that series, which is the faster by far, or nothing if a day lies beyond it. */
function sumNearZero(skew: number, points: Float64Array): number | undefined {
  const [areas, squares] = [workArray(points.length, 1), workArray(points.length, 2)];
  // @simd
  for (let day = 0; day < points.length; day++) {
    squares[day] = (skew * points[day]) ** 2;
    if (squares[day] > 0.25) return undefined;
  }
  writePolynomial(NEAR_ZERO, squares, areas);
  // @simd
  for (let day = 0; day < points.length; day++) areas[day] = 1 + skew * points[day] * areas[day];
  return sumLogs(areas);
}

/** With t = skew·x, Φ(t) is φ(t) times Mills's ratio for a negative t, and 1 less that for a positive one. */
function sumLogDensities(skew: number, points: Float64Array, slopes?: Slopes): number {
  const nearZero = slopes ? undefined : sumNearZero(skew, points);
  if (nearZero !== undefined) return nearZero - 0.5 * (sumProducts(points, points) + LOG_TWO_PI * points.length);
  const [ratios, bells] = [workArray(points.length, 1), workArray(points.length, 2)];
  writeMillsRatios(skew, points, ratios, bells);
  let squares = 0;
  // For a negative t, φ(t) is taken out of both arrays and into the squares, so that nothing underflows.
  // @simd
  for (let day = 0; day < points.length; day++) {
    const tilted = skew * points[day];
    const square = tilted * tilted;
    const bell = NORMAL_MEAN_ABSOLUTE * exp(square < 1000 ? -0.5 * square : -500);
    squares += points[day] ** 2 + (tilted < 0 ? square : 0);
    ratios[day] = tilted < 0 ? NORMAL_MEAN_ABSOLUTE * ratios[day] : 2 - bell * ratios[day];
    bells[day] = tilted < 0 ? NORMAL_MEAN_ABSOLUTE : bell;
  }
  if (slopes) writeSlopes(skew, points, bells, ratios, slopes);
  return sumLogs(ratios) - 0.5 * (squares + LOG_TWO_PI * points.length);
}

/** `bells` and `areas` are φ(t) and Φ(t), times a factor that they share. */
function writeSlopes(
  skew: number,
  points: Float64Array,
  bells: Float64Array,
  areas: Float64Array,
  slopes: Slopes,
): void {
  const byPoint = slopes.byResidual;
  const [daily] = dailySlopes(slopes);
  let bySkew = 0;
  // @simd
  for (let day = 0; day < points.length; day++) {
    const x = points[day];
    const hazard = bells[day] / areas[day];
    byPoint[day] = skew * hazard - x;
    daily[day] = x * hazard;
    bySkew += x * hazard;
  }
  slopes.byShape[0] = bySkew;
}

function kernel([skew]: number[]): SummingKernel {
  const norm = Math.sqrt(1 + skew * skew);
  const mean = (NORMAL_MEAN_ABSOLUTE * skew) / norm;
  const meanSlope = NORMAL_MEAN_ABSOLUTE / (norm * norm * norm);
  return {
    mean,
    variance: 1 - mean * mean,
    meanSlopes: [meanSlope],
    varianceSlopes: [-2 * mean * meanSlope],
    draw: (random) => (skew * Math.abs(random.normal()) + random.normal()) / norm,
    logDensity: (x) => Math.LN2 + logNormalCdf(skew * x) - 0.5 * (LOG_TWO_PI + x * x),
    sum: (points, slopes) => sumLogDensities(skew, points, slopes),
  };
}

/**
 * Azzalini's skew-normal, from the density 2 φ(x) Φ(skew·x).
 * @example fit(returns, { variance: garch(), errors: skewNormal() }).params.skew
 */
export function skewNormal(options: FormOptions = {}): Distribution {
  const standardised = isStandardised("skewNormal", options);
  return defineDistribution({
    name: "skew-normal",
    label: "skew-normal",
    standardised,
    parameters: [{ name: "skew", lower: -30, upper: 30, valid: [-1000, 1000] }],
    // Once standardised, the likelihood is flat at 0 and may have a maximum on each side of it.
    starts: standardised ? [[-1], [1]] : [[0]],
    nested: { errors: normal(), at: { skew: 0 } },
    kernel,
    total: totalOf(kernel, standardised),
  });
}
