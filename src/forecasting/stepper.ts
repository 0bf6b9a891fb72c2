import { expectedReturn, writeResiduals } from "../model/mean.js";
import type { Parts } from "../model/model.js";
import type { Path, Recursion } from "../variance/variance-model.js";

/** A model's recursion, run through known returns and then stepped day by day into unknown ones. */
export class Stepper {
  readonly path: Path;
  private readonly recursion: Recursion;

  /** `first` is the first variance where there are no known returns; else the start-up sees `sampleLength` of them. */
  constructor(
    private readonly parts: Parts,
    known: Float64Array,
    ahead: number,
    start: { sampleLength: number } | { first: number },
  ) {
    const [returns, residuals, variance] = [0, 1, 2].map(() => new Float64Array(known.length + ahead));
    returns.set(known);
    if ("first" in start) {
      this.path = { returns, residuals, variance, initialVariance: "sample", sampleLength: 1, meanSquare: start.first };
    } else {
      const meanSquare = writeResiduals(parts.mean, returns, residuals, start.sampleLength);
      writeResiduals(parts.mean, returns, residuals, known.length);
      this.path = { returns, residuals, variance, initialVariance: parts.model.initialVariance, ...start, meanSquare };
    }
    this.recursion = parts.model.variance.bind(this.path);
    if (known.length > 0) this.recursion.run(parts.variance, 0, known.length);
  }

  /** The variance of a day, from the days before it. */
  variance(day: number): number {
    this.recursion.run(this.parts.variance, day, day + 1);
    return this.path.variance[day];
  }

  mean(day: number): number {
    return expectedReturn(this.parts.mean, this.path.returns, day);
  }

  /** Gives a day its error z, and returns its variance. */
  step(day: number, z: number): number {
    const variance = this.variance(day);
    const residual = Math.sqrt(variance) * z;
    this.path.residuals[day] = residual;
    this.path.returns[day] = this.mean(day) + residual;
    return variance;
  }
}
