import { log, log1p } from "../numerics/elementary.js";
import { advance, apply, dot, paddedCholesky, solveLower, type Matrix } from "../numerics/matrix.js";
import type { Random } from "../numerics/random.js";
import { LOG_TWO_PI, logGamma } from "../numerics/special.js";

/** Tails this fat keep a proposal above a posterior that is roughly normal. */
const DEGREES = 5;

/** A centre and a covariance, as a multivariate normal or Student-t to draw from and to weigh by. */
export class Ellipse {
  private readonly factor: Matrix;
  private readonly logVolume: number;
  private readonly studentConstant: number;

  constructor(
    readonly centre: number[],
    readonly covariance: Matrix,
  ) {
    const size = centre.length;
    this.factor = paddedCholesky(covariance);
    this.logVolume = this.factor.reduce((sum, row, index) => sum + log(row[index]), 0);
    this.studentConstant = logGamma((DEGREES + size) / 2) - logGamma(DEGREES / 2) - (size / 2) * log(DEGREES * Math.PI);
  }

  /** The squared Mahalanobis distance from the centre. */
  distance(point: readonly number[]): number {
    const whitened = solveLower(this.factor, advance(point, this.centre, -1));
    return dot(whitened, whitened);
  }

  drawNormal(random: Random, stretch: number = 1, from: readonly number[] = this.centre): number[] {
    return advance(
      from,
      apply(
        this.factor,
        from.map(() => random.normal()),
      ),
      stretch,
    );
  }

  drawStudent(random: Random): number[] {
    return this.drawNormal(random, random.tailFactor(DEGREES));
  }

  logNormal(point: readonly number[]): number {
    return -0.5 * (point.length * LOG_TWO_PI + this.distance(point)) - this.logVolume;
  }

  logStudent(point: readonly number[]): number {
    return (
      this.studentConstant - this.logVolume - 0.5 * (DEGREES + point.length) * log1p(this.distance(point) / DEGREES)
    );
  }
}
