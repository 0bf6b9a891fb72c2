/** E exp(y·U), for U a chi variable with nu + 1 degrees of freedom: what tilts a central t into a non-central one. */
import { exp, log } from "../numerics/elementary.js";
import { digamma, logGamma } from "../numerics/special.js";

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

/** The trapezoid rule in ln U, outward from the mode: every term is positive, so nothing cancels. */
function byQuadrature(nu: number): (y: number, tilt: Tilt) => void {
  const degrees = nu + 1;
  const logMass = (degrees / 2 - 1) * Math.LN2 + logGamma(degrees / 2);
  const meanLog = 0.5 * (Math.LN2 + digamma(degrees / 2));
  return (y, tilt) => {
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
    tilt.factor = 1;
    tilt.logPart = degrees * log(mode) + mode * (y - mode / 2) + log(mass * spacing) - logMass;
    tilt.byY = first / mass;
    tilt.byNu = log(mode) + logs / mass - meanLog;
  };
}

/** After `moveTo(y)`, the tilt is factor · exp(logPart), and `byY` and `byNu` are the derivatives of its logarithm. */
export class Tilt {
  factor: number = NaN;
  logPart: number = NaN;
  byY: number = NaN;
  byNu: number = NaN;
  private readonly lowest: number;
  private readonly highest: number;
  private readonly terms: number[];
  private readonly logSlopes: number[];
  private readonly quadrature: (y: number, tilt: Tilt) => void;

  /** No |y| may exceed `largest`. */
  constructor(nu: number, largest: number) {
    [this.lowest, this.highest] = SERIES_RANGE.map((limit) => limit / Math.sqrt(nu + 1));
    ({ terms: this.terms, logSlopes: this.logSlopes } = seriesOf(nu, Math.min(largest, this.highest)));
    this.quadrature = byQuadrature(nu);
  }

  moveTo(y: number, withSlopes: boolean): void {
    if (!(y > this.lowest && y < this.highest)) return this.quadrature(y, this);
    const { terms, logSlopes } = this;
    let value = 0;
    let byY = 0;
    let byNu = 0;
    for (let power = terms.length - 1; power >= 0; power--) {
      if (withSlopes) {
        byY = byY * y + value;
        byNu = byNu * y + terms[power] * logSlopes[power];
      }
      value = value * y + terms[power];
    }
    this.factor = value;
    this.logPart = 0;
    if (!withSlopes) return;
    this.byY = byY / value;
    this.byNu = byNu / value;
  }
}
