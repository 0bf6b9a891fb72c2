/** E exp(y·U), for U a chi variable with nu + 1 degrees of freedom: what tilts a central t into a non-central one. */
import { exp, log } from "../numerics/elementary.js";
import { digamma, logGamma } from "../numerics/special.js";
import { writePolynomial } from "../numerics/polynomial.js";
import { sumLogs } from "../numerics/sum-logs.js";

/** For negative y the power series alternates, and cancels about 0.87·|y|·√(nu+1) digits; for positive y it is only long. */
const SERIES_RANGE = [-3.5, 12];

/** The series' coefficients, as many as |y| up to `largest` needs, and the derivatives of their logarithms by nu. */
function seriesOf(nu: number, largest: number): { terms: number[]; logSlopes: number[] } {
  const terms = [1, Math.SQRT2 * exp(logGamma(nu / 2 + 1) - logGamma((nu + 1) / 2))];
  const logSlopes = [0, 0.5 * (digamma(nu / 2 + 1) - digamma((nu + 1) / 2))];
  for (let power = 2, size = largest; power < 4 || terms[power - 1] * size > 1e-18; power++, size *= largest) {
    terms.push((terms[power - 2] * (nu + power - 1)) / (power * (power - 1)));
    logSlopes.push(logSlopes[power - 2] + 1 / (nu + power - 1));
  }
  return { terms, logSlopes };
}

/** The tilt's logarithm at some y, and the derivatives of that. */
type Quadrature = (y: number) => { logTilt: number; byY: number; byNu: number };

/** The trapezoid rule in ln U, outward from the mode: every term is positive, so nothing cancels. */
function byQuadrature(nu: number): Quadrature {
  const degrees = nu + 1;
  const logMass = (degrees / 2 - 1) * Math.LN2 + logGamma(degrees / 2);
  const meanLog = 0.5 * (Math.LN2 + digamma(degrees / 2));
  return (y) => {
    const root = Math.sqrt(y * y + 4 * degrees);
    const mode = y > 0 ? (y + root) / 2 : (2 * degrees) / (root - y);
    const spacing = Math.min(0.1, 0.6 / Math.sqrt(mode * mode + degrees));
    let mass = 1;
    let first = mode;
    let logs = 0;
    for (let step = -spacing; step <= spacing; step += 2 * spacing) {
      const growth = exp(step);
      for (let offset = step, u = mode * growth, weight = 1; weight > 1e-17; offset += step, u *= growth) {
        weight = exp(degrees * offset + (u - mode) * (y - 0.5 * (u + mode)));
        mass += weight;
        first += weight * u;
        logs += weight * offset;
      }
    }
    const logTilt = degrees * log(mode) + mode * (y - mode / 2) + log(mass * spacing) - logMass;
    return { logTilt, byY: first / mass, byNu: log(mode) + logs / mass - meanLog };
  };
}

export class Tilt {
  private readonly lowest: number;
  private readonly highest: number;
  private readonly terms: number[];
  private readonly logSlopes: number[];
  private readonly quadrature: Quadrature;

  /** No |y| may exceed `largest`. */
  constructor(
    nu: number,
    private readonly largest: number,
  ) {
    [this.lowest, this.highest] = SERIES_RANGE.map((limit) => limit / Math.sqrt(nu + 1));
    ({ terms: this.terms, logSlopes: this.logSlopes } = seriesOf(nu, Math.min(largest, this.highest)));
    this.quadrature = byQuadrature(nu);
  }

  private isInSeries(y: number): boolean {
    return y > this.lowest && y < this.highest;
  }

  logAt(y: number): number {
    if (!this.isInSeries(y)) return this.quadrature(y).logTilt;
    return log(this.terms.reduceRight((value, term) => value * y + term));
  }

  /** The sum of the tilts' logarithms, for which `factors` is room. Writes each one's derivatives if asked to. */
  sumLogs(ys: Float64Array, factors: Float64Array, slopes?: Record<"byY" | "byNu", Float64Array>): number {
    writePolynomial(this.terms, ys, factors);
    if (slopes) this.writeSlopes(ys, factors, slopes.byY, slopes.byNu);
    let sum = 0;
    for (let day = 0; !this.isInSeries(-this.largest) && day < ys.length; day++) {
      if (this.isInSeries(ys[day])) continue;
      const { logTilt, byY, byNu } = this.quadrature(ys[day]);
      sum += logTilt;
      factors[day] = 1;
      if (slopes) [slopes.byY[day], slopes.byNu[day]] = [byY, byNu];
    }
    return sum + sumLogs(factors);
  }

  private writeSlopes(ys: Float64Array, factors: Float64Array, byY: Float64Array, byNu: Float64Array): void {
    const { terms, logSlopes } = this;
    const termsByY = terms.map((term, power) => power * term).slice(1);
    const termsByNu = terms.map((term, power) => term * logSlopes[power]);
    writePolynomial(termsByY, ys, byY);
    writePolynomial(termsByNu, ys, byNu);
    // @simd
    for (let day = 0; day < ys.length; day++) {
      const inverse = 1 / factors[day];
      byY[day] *= inverse;
      byNu[day] *= inverse;
    }
  }
}
