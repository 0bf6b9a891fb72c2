import type { Random } from "../numerics/random.js";

/** A density at given shape parameters: all that a new distribution has to supply. */
export interface Kernel {
  /** If `slopes` is given, writes the derivative by x and then by each shape parameter. */
  logDensity(x: number, slopes?: Float64Array): number;
  draw(random: Random): number;
  mean: number;
  variance: number;
  /** Derivatives of the mean and the variance by each shape parameter. */
  meanSlopes: number[];
  varianceSlopes: number[];
  /** Moments of this order and above are infinite. */
  tailIndex?: number;
  /** Whether the tails are so heavy that E exp(c·|x|) may be infinite. */
  heavyTails?: boolean;
}
