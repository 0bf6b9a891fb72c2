import { log } from "../numerics/elementary.js";
import { PRODUCT_CEILING, PRODUCT_FLOOR } from "../numerics/products.js";
import type { Parameter } from "../numerics/parameter.js";
import { digamma, logGamma } from "../numerics/special.js";
import {
  defineDistribution,
  isStandardised,
  type Distribution,
  type FormOptions,
  type Slopes,
} from "./distribution.js";
import type { Kernel } from "./kernel.js";

export const degreesOfFreedom: Parameter = {
  name: "nu",
  lower: 2.01,
  upper: 500,
  valid: [2.000001, 1e6],
  reciprocal: true,
};

/** The log-constant of a density proportional to (1 + x²/spread)^(-(nu+1)/2), and its slope if spread moves with nu. */
function normaliser(nu: number, spread: number): [value: number, slope: number] {
  return [
    logGamma((nu + 1) / 2) - logGamma(nu / 2) - 0.5 * log(Math.PI * spread),
    0.5 * (digamma((nu + 1) / 2) - digamma(nu / 2) - 1 / spread),
  ];
}

export function studentKernel([nu]: number[]): Kernel {
  const [constant, constantSlope] = normaliser(nu, nu);
  return {
    mean: 0,
    variance: nu / (nu - 2),
    meanSlopes: [0],
    varianceSlopes: [-2 / (nu - 2) ** 2],
    tailIndex: nu,
    draw: (random) => random.normal() * random.tailFactor(nu),
    logDensity(x, slopes) {
      const logBase = log(1 + (x * x) / nu);
      if (slopes) {
        slopes[0] = (-(nu + 1) * x) / (nu + x * x);
        slopes[1] = constantSlope - 0.5 * logBase - (0.5 * slopes[0] * x) / nu;
      }
      return constant - 0.5 * (nu + 1) * logBase;
    },
  };
}

export function studentTotal(
  nu: number,
  spread: number,
  residuals: Float64Array,
  variance: Float64Array,
  slopes?: Slopes,
): number {
  const wanted = slopes !== undefined;
  const byResidual = slopes?.byResidual ?? residuals;
  const byVariance = slopes?.byVariance ?? variance;
  const [constant, constantSlope] = normaliser(nu, spread);
  const days = residuals.length;
  let logVariances = 0;
  let logBases = 0;
  let weights = 0;
  for (let day = 0; day < days;) {
    let variances = 1;
    let bases = 1;
    for (; day < days && variances > PRODUCT_FLOOR && variances < PRODUCT_CEILING && bases < PRODUCT_CEILING; day++) {
      const residual = residuals[day];
      const inverse = 1 / (spread * variance[day]);
      const ratio = residual * residual * inverse;
      variances *= variance[day];
      bases *= 1 + ratio;
      if (wanted) {
        const damping = (nu + 1) / (1 + ratio);
        byResidual[day] = -damping * residual * inverse;
        byVariance[day] = 0.5 * spread * inverse * (damping * ratio - 1);
        weights += damping * ratio;
      }
    }
    logVariances += log(variances);
    logBases += log(bases);
  }
  if (slopes) slopes.byShape[0] = days * constantSlope - 0.5 * logBases + (0.5 * weights) / spread;
  const daily = slopes?.dailyByShape?.[0];
  for (let day = 0; daily && day < daily.length; day++) {
    const base = 1 + (residuals[day] * residuals[day]) / (spread * variance[day]);
    daily[day] = constantSlope - 0.5 * log(base) - (0.5 * byResidual[day] * residuals[day]) / spread;
  }
  return days * constant - 0.5 * (logVariances + (nu + 1) * logBases);
}

/** Student-t errors with `nu` degrees of freedom. */
export function studentT(options: FormOptions = {}): Distribution {
  const standardised = isStandardised("studentT", options);
  return defineDistribution({
    name: "t",
    label: "Student-t",
    standardised,
    parameters: [degreesOfFreedom],
    starts: [[7]],
    kernel: studentKernel,
    total:
      () =>
      ([nu], residuals, variance, slopes) =>
        studentTotal(nu, standardised ? nu - 2 : nu, residuals, variance, slopes),
  });
}
