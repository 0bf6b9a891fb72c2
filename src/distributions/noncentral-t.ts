import { exp, log } from "../numerics/elementary.js";
import { digamma, logGamma } from "../numerics/special.js";
import { sumLogs } from "../numerics/sum-logs.js";
import { defineDistribution, isStandardised, type Distribution, type FormOptions } from "./distribution.js";
import type { Slopes, SummingKernel } from "./kernel.js";
import { Tilt } from "./noncentral-tilt.js";
import { degreesOfFreedom, studentConstant, studentConstantSlope, studentKernel, studentT } from "./student-t.js";
import { totalOf } from "./total.js";

function sumLogDensities(nu: number, skew: number, tilt: Tilt, points: Float64Array, slopes?: Slopes): number {
  const constantSlope = studentConstantSlope(nu);
  const daily = slopes?.dailyByShape;
  let sum = points.length * (studentConstant(nu) - 0.5 * skew * skew);
  let logBases = 0;
  let bases = 1;
  let byNu = 0;
  let bySkew = 0;
  for (let day = 0; day < points.length; day++) {
    const x = points[day];
    const base = 1 + (x * x) / nu;
    const root = 1 / Math.sqrt(nu * base);
    const y = skew * x * root;
    tilt.moveTo(y, slopes !== undefined);
    points[day] = tilt.factor;
    sum += tilt.logPart;
    bases *= base;
    if (bases > 1e100) {
      logBases += log(bases);
      bases = 1;
    }
    if (!slopes) continue;
    const inverse = root * root;
    const pull = (nu + 1) * x * inverse;
    const nuSlope = constantSlope + (0.5 * pull * x) / nu + tilt.byNu - 0.5 * tilt.byY * y * inverse;
    const skewSlope = tilt.byY * x * root - skew;
    slopes.byResidual[day] = tilt.byY * skew * nu * inverse * root - pull;
    byNu += nuSlope;
    bySkew += skewSlope;
    if (!daily) continue;
    daily[0][day] = nuSlope - 0.5 * log(base);
    daily[1][day] = skewSlope;
  }
  logBases += log(bases);
  if (slopes) [slopes.byShape[0], slopes.byShape[1]] = [byNu - 0.5 * logBases, bySkew];
  return sum + sumLogs(points) - 0.5 * (nu + 1) * logBases;
}

/** The density is the central one times exp(−skew²/2) · E exp(y·U), with y = skew·x/√(nu + x²). */
function kernel([nu, skew]: number[]): SummingKernel {
  const central = studentKernel([nu]);
  const tilt = new Tilt(nu, Math.abs(skew));
  const meanFactor = Math.sqrt(nu / 2) * exp(logGamma((nu - 1) / 2) - logGamma(nu / 2));
  const mean = skew * meanFactor;
  const meanByNu = 0.5 * mean * (1 / nu + digamma((nu - 1) / 2) - digamma(nu / 2));
  return {
    mean,
    variance: central.variance * (1 + skew * skew) - mean * mean,
    meanSlopes: [meanByNu, meanFactor],
    varianceSlopes: [
      (-2 * (1 + skew * skew)) / (nu - 2) ** 2 - 2 * mean * meanByNu,
      2 * skew * central.variance - 2 * mean * meanFactor,
    ],
    tailIndex: nu,
    draw: (random) => (skew + random.normal()) * random.tailFactor(nu),
    logDensity(x) {
      tilt.moveTo((skew * x) / Math.sqrt(nu + x * x), false);
      return central.logDensity(x) - 0.5 * skew * skew + tilt.logPart + log(tilt.factor);
    },
    sum: (points, slopes) => sumLogDensities(nu, skew, tilt, points, slopes),
  };
}

/**
 * The non-central t: (skew + ξ)·√z, with ξ standard normal and z inverse gamma(nu/2, nu/2).
 * @example fit(returns, { variance: arch(), errors: noncentralT() }).params.skew
 */
export function noncentralT(options: FormOptions = {}): Distribution {
  const standardised = isStandardised("noncentralT", options);
  return defineDistribution({
    name: "nct",
    label: "non-central t",
    standardised,
    parameters: [degreesOfFreedom, { name: "skew", lower: -10, upper: 10, valid: [-100, 100] }],
    starts: [[7, 0]],
    nested: { errors: studentT({ standardised }), at: { skew: 0 } },
    kernel,
    total: totalOf(kernel, standardised),
  });
}
