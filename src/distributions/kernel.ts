import type { Random } from "../numerics/random.js";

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

/** A density in its textbook form, at given shape parameters. */
export interface Kernel {
  logDensity(x: number): number;
  draw(random: Random): number;
  mean: number;
  variance: number;
  /** Moments of this order and above are infinite. */
  tailIndex?: number;
  /** Whether the tails are so heavy that E exp(c·|x|) may be infinite. */
  heavyTails?: boolean;
}

/** A kernel from which `totalOf` makes a likelihood, standardised or not. */
export interface SummingKernel extends Kernel {
  /** Derivatives of the mean and the variance by each shape parameter. */
  meanSlopes: number[];
  varianceSlopes: number[];
  /** The sum of the log-densities at `points`, which it may overwrite. The derivatives by them go to `byResidual`. */
  sum(points: Float64Array, slopes?: Slopes): number;
}
