import { log } from "../numerics/elementary.js";
import { checkChoice, checkKeys } from "../numerics/checks.js";
import { toValues, type Parameter, type Params } from "../numerics/parameter.js";
import { PRODUCT_CEILING, PRODUCT_FLOOR } from "../numerics/products.js";
import type { Kernel } from "./kernel.js";
import { freeze, type FrozenDistribution } from "./frozen.js";

/** Derivatives of the log-likelihood, written by a distribution and carried further by the variance model. */
export interface Slopes {
  byResidual: Float64Array;
  byVariance: Float64Array;
  byShape: number[];
  /** When present, also filled: each day's derivative by each shape parameter. */
  dailyByShape?: Float64Array[];
}

/** The log-likelihood of residuals with the given variances. */
export type Total = (shape: number[], residuals: Float64Array, variance: Float64Array, slopes?: Slopes) => number;

export interface Distribution {
  /** The name on the command line. */
  name: string;
  label: string;
  standardised: boolean;
  parameters: readonly Parameter[];
  /** Shapes to start from. Give several where the likelihood has several peaks: all are tried. */
  starts: number[][];
  /** Whether the log-density has no second derivative at its mode. */
  kinked?: boolean;
  total: Total;
  /** The distribution at given shape parameters, such as `studentT().at({ nu: 5 }).quantile(0.01)`. */
  at(shape?: Params): FrozenDistribution;
}

export interface FormOptions {
  /** false gives the textbook form, which the papers use: its mean need not be 0, nor its variance 1. */
  standardised?: boolean;
}

export function isStandardised(name: string, options: FormOptions): boolean {
  checkKeys(`${name} options`, options, ["standardised"]);
  return checkChoice("standardised", options.standardised ?? true, [true, false]);
}

interface Definition extends Omit<Distribution, "total" | "at"> {
  kernel(shape: number[]): Kernel;
  /** A faster sum than the day-by-day one, to which it may hand a case back. */
  total?(general: Total): Total;
}

export function defineDistribution({ kernel, total, ...description }: Definition): Distribution {
  const { standardised, parameters, label } = description;
  const formed = (shape: number[]): Kernel => (standardised ? standardise(kernel(shape)) : kernel(shape));
  const general: Total = (shape, residuals, variance, slopes) => sumByDay(formed(shape), residuals, variance, slopes);
  return {
    ...description,
    label: standardised ? label : `unstandardised ${label}`,
    total: total?.(general) ?? general,
    at(shape: Params = {}): FrozenDistribution {
      const values = toValues("shape", parameters, shape);
      const raw = kernel(values);
      return freeze(formed(values), standardised ? -raw.mean / Math.sqrt(raw.variance) : 0);
    },
  };
}

/** The same distribution, shifted and scaled to mean 0 and variance 1. */
function standardise(raw: Kernel): Kernel {
  const { mean, meanSlopes } = raw;
  const deviation = Math.sqrt(raw.variance);
  const logDeviation = log(deviation);
  const deviationSlopes = raw.varianceSlopes.map((slope) => slope / (2 * deviation));
  const none = meanSlopes.map(() => 0);
  return {
    ...raw,
    mean: 0,
    variance: 1,
    meanSlopes: none,
    varianceSlopes: none,
    draw: (random) => (raw.draw(random) - mean) / deviation,
    logDensity(z, slopes) {
      const value = raw.logDensity(mean + deviation * z, slopes) + logDeviation;
      if (!slopes) return value;
      for (let index = 0; index < meanSlopes.length; index++) {
        const stretch = deviationSlopes[index];
        slopes[index + 1] += stretch / deviation + slopes[0] * (meanSlopes[index] + stretch * z);
      }
      slopes[0] *= deviation;
      return value;
    },
  };
}

function sumByDay(kernel: Kernel, residuals: Float64Array, variance: Float64Array, slopes?: Slopes): number {
  const shapes = kernel.meanSlopes.length;
  const local = slopes && new Float64Array(shapes + 1);
  slopes?.byShape.fill(0);
  let sum = 0;
  let product = 1;
  for (let day = 0; day < residuals.length; day++) {
    const inverse = 1 / Math.sqrt(variance[day]);
    const z = residuals[day] * inverse;
    sum += kernel.logDensity(z, local);
    product *= inverse;
    if (!(product > PRODUCT_FLOOR && product < PRODUCT_CEILING)) {
      sum += log(product);
      product = 1;
    }
    if (!slopes || !local) continue;
    slopes.byResidual[day] = local[0] * inverse;
    slopes.byVariance[day] = -0.5 * (1 + z * local[0]) * inverse * inverse;
    for (let index = 0; index < shapes; index++) {
      slopes.byShape[index] += local[index + 1];
      if (slopes.dailyByShape) slopes.dailyByShape[index][day] = local[index + 1];
    }
  }
  return sum + log(product);
}
