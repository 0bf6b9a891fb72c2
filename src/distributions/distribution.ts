import { log } from "../numerics/elementary.js";
import { checkChoice, checkKeys } from "../numerics/checks.js";
import { toValues, type Parameter, type Params } from "../numerics/parameter.js";
import type { Kernel, Total } from "./kernel.js";
import { freeze, type FrozenDistribution } from "./frozen.js";

export type { Slopes, Total } from "./kernel.js";

export interface Distribution {
  /** The name on the command line. */
  name: string;
  label: string;
  standardised: boolean;
  parameters: readonly Parameter[];
  /** Shapes to start from. Give several where the likelihood has several local maxima: all are tried. */
  starts: number[][];
  /** The simpler distribution that this one is, or tends to, at the given shape. */
  nested?: { errors: Distribution; at: Params };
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

interface Definition extends Omit<Distribution, "at"> {
  kernel(shape: number[]): Kernel;
}

export function defineDistribution({ kernel, ...description }: Definition): Distribution {
  const { standardised, parameters, label } = description;
  return {
    ...description,
    label: standardised ? label : `unstandardised ${label}`,
    at(shape: Params = {}): FrozenDistribution {
      const raw = kernel(toValues("shape", parameters, shape));
      return standardised ? freeze(standardise(raw), -raw.mean / Math.sqrt(raw.variance)) : freeze(raw, 0);
    },
  };
}

/** The same distribution, shifted and scaled to mean 0 and variance 1. */
function standardise(raw: Kernel): Kernel {
  const deviation = Math.sqrt(raw.variance);
  const logDeviation = log(deviation);
  return {
    ...raw,
    mean: 0,
    variance: 1,
    draw: (random) => (raw.draw(random) - raw.mean) / deviation,
    logDensity: (z) => raw.logDensity(raw.mean + deviation * z) + logDeviation,
  };
}
