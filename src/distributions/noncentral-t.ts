import { exp, log, pow } from "../numerics/elementary.js";
import { PRODUCT_CEILING, PRODUCT_FLOOR } from "../numerics/products.js";
import { digamma, logGamma } from "../numerics/special.js";
import { defineDistribution, isStandardised, type Distribution, type FormOptions, type Total } from "./distribution.js";
import type { Kernel } from "./kernel.js";
import { degreesOfFreedom, studentKernel, studentTotal } from "./student-t.js";

/** Writes ln E exp(y·U), for U a chi variable with nu + 1 degrees of freedom, and its derivatives by y and nu. */
type Tilt = (y: number, result: Float64Array) => void;

/** For negative y the power series alternates, and cancels about 0.87·|y|·√(nu+1) digits; for positive y it is only long. */
const SERIES_RANGE = [-3.5, 12];

/** The series' coefficients, as many as |y| up to `largest` needs, and the derivatives of their logarithms by nu. */
function seriesOf(nu: number, largest: number): { terms: number[]; logSlopes: number[] } {
  const terms = [1, Math.SQRT2 * exp(logGamma(nu / 2 + 1) - logGamma((nu + 1) / 2))];
  const logSlopes = [0, 0.5 * (digamma(nu / 2 + 1) - digamma((nu + 1) / 2))];
  for (let power = 2; power < 4 || terms[power - 1] * pow(largest, power - 1) > 1e-18; power++) {
    terms.push((terms[power - 2] * (nu + power - 1)) / (power * (power - 1)));
    logSlopes.push(logSlopes[power - 2] + 1 / (nu + power - 1));
  }
  return { terms, logSlopes };
}

function seriesTilt(nu: number, largest: number): Tilt {
  const { terms, logSlopes } = seriesOf(nu, largest);
  return (y, result) => {
    let value = 0;
    let byY = 0;
    let byNu = 0;
    for (let power = terms.length - 1; power >= 0; power--) {
      byY = byY * y + value;
      value = value * y + terms[power];
      byNu = byNu * y + terms[power] * logSlopes[power];
    }
    result[0] = log(value);
    result[1] = byY / value;
    result[2] = byNu / value;
  };
}

/** The trapezoid rule in ln U, outward from the mode: every term is positive, so nothing cancels. */
function quadratureTilt(nu: number): Tilt {
  const degrees = nu + 1;
  const logMass = (degrees / 2 - 1) * Math.LN2 + logGamma(degrees / 2);
  const meanLog = 0.5 * (Math.LN2 + digamma(degrees / 2));
  return (y, result) => {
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
    result[0] = degrees * log(mode) + mode * (y - mode / 2) + log(mass * spacing) - logMass;
    result[1] = first / mass;
    result[2] = log(mode) + logs / mass - meanLog;
  };
}

/** The density is the central one times exp(−skew²/2) · E exp(y·U), with y = skew·x/√(nu + x²). */
function kernel([nu, skew]: number[]): Kernel {
  const central = studentKernel([nu]);
  const [lowest, highest] = SERIES_RANGE.map((limit) => limit / Math.sqrt(nu + 1));
  const series = seriesTilt(nu, Math.min(Math.abs(skew), highest));
  const quadrature = quadratureTilt(nu);
  const tilt = new Float64Array(3);
  const meanFactor = Math.sqrt(nu / 2) * exp(logGamma((nu - 1) / 2) - logGamma(nu / 2));
  const mean = skew * meanFactor;
  const meanByNu = 0.5 * mean * (1 / nu + digamma((nu - 1) / 2) - digamma(nu / 2));
  return {
    mean,
    variance: central.variance * (1 + skew * skew) - mean * mean,
    meanSlopes: [meanByNu, meanFactor],
    varianceSlopes: [
      central.varianceSlopes[0] * (1 + skew * skew) - 2 * mean * meanByNu,
      2 * skew * central.variance - 2 * mean * meanFactor,
    ],
    tailIndex: nu,
    draw: (random) => (skew + random.normal()) * random.tailFactor(nu),
    logDensity(x, slopes) {
      const inverse = 1 / (nu + x * x);
      const root = Math.sqrt(inverse);
      const y = skew * x * root;
      if (y > lowest && y < highest) series(y, tilt);
      else quadrature(y, tilt);
      const value = central.logDensity(x, slopes) - 0.5 * skew * skew + tilt[0];
      if (slopes) {
        slopes[0] += tilt[1] * skew * nu * inverse * root;
        slopes[1] += tilt[2] - 0.5 * tilt[1] * y * inverse;
        slopes[2] = tilt[1] * x * root - skew;
      }
      return value;
    },
  };
}

/** The sum of ln E exp(y·U) with no logarithm on an ordinary day, for a skew that keeps every y in the series' range. */
function sumTilts(nu: number, skew: number, residuals: Float64Array, variance: Float64Array): number {
  const { terms } = seriesOf(nu, Math.abs(skew));
  let sum = 0;
  let product = 1;
  for (let day = 0; day < residuals.length; day++) {
    const residual = residuals[day];
    const y = (skew * residual) / Math.sqrt(nu * variance[day] + residual * residual);
    let value = 0;
    for (let power = terms.length - 1; power >= 0; power--) value = value * y + terms[power];
    product *= value;
    if (!(product > PRODUCT_FLOOR && product < PRODUCT_CEILING)) {
      sum += log(product);
      product = 1;
    }
  }
  return sum + log(product);
}

/** The non-central t: (skew + ξ)·√z, with ξ standard normal and z inverse gamma(nu/2, nu/2). */
export function noncentralT(options: FormOptions = {}): Distribution {
  const standardised = isStandardised("noncentralT", options);
  const total =
    (general: Total): Total =>
    (shape, residuals, variance, slopes) => {
      const [nu, skew] = shape;
      if (standardised || slopes || Math.abs(skew) * Math.sqrt(nu + 1) > -SERIES_RANGE[0])
        return general(shape, residuals, variance, slopes);
      return (
        studentTotal(nu, nu, residuals, variance) -
        0.5 * residuals.length * skew * skew +
        sumTilts(nu, skew, residuals, variance)
      );
    };
  return defineDistribution({
    name: "nct",
    label: "non-central t",
    standardised,
    parameters: [degreesOfFreedom, { name: "skew", lower: -10, upper: 10, valid: [-100, 100] }],
    starts: [[7, 0]],
    kernel,
    total,
  });
}
