import { log } from "../../numerics/elementary.js";
import { fillGamma } from "../../numerics/gamma-draws.js";
import { PRODUCT_CEILING, PRODUCT_FLOOR } from "../../numerics/products.js";
import type { Random } from "../../numerics/random.js";
import { setFirstNews, type Days } from "./latent-days.js";

/** The sums that make up the log-likelihood given z, at one omega and alpha. */
interface Sums {
  omega: number;
  alpha: number;
  /** Σ (ln σ² + R²/(σ²z)) */
  misfit: number;
  /** Σ R/(σ√z) */
  shift: number;
}

const NO_SUMS: Sums = { omega: NaN, alpha: NaN, misfit: NaN, shift: NaN };

/** The returns over √z, which are normal given z, and their likelihood. Until the first `update`, every z is 1. */
export class ScaledReturns {
  /** 1/√z for each day, kept up only if the errors are `skewed`. */
  readonly roots: Float64Array;
  /** R²/z for each day. */
  private readonly squares: Float64Array;
  /** The running totals of R²/z and, if the errors are `skewed`, of R/√z. */
  private readonly squareTotals: Float64Array;
  private readonly signedTotals: Float64Array;
  private readonly gammas: Float64Array;
  /** A step needs the sums at two points, and the next step begins at one of them. */
  private latest: Sums = NO_SUMS;
  private earlier: Sums = NO_SUMS;

  constructor(
    private readonly days: Days,
    private readonly skewed: boolean,
  ) {
    const runningTotals = (values: Float64Array, total: number = 0): Float64Array =>
      values.map((value) => (total += value));
    this.roots = days.returns.map(() => 1);
    this.squares = days.returns.map((value) => value * value);
    this.squareTotals = runningTotals(this.squares);
    this.signedTotals = runningTotals(days.returns);
    this.gammas = new Float64Array(days.count);
  }

  /**
   * Draws each z from its conditional at skew = 0, with a Metropolis-Hastings decision for the rest.
   * Returns Σ (1/z + ln z) and Σ R/(σ√z), which are all that the steps for nu and skew need.
   */
  update(omega: number, alpha: number, nu: number, skew: number, random: Random): { spread: number; shift: number } {
    const { squares, squareTotals, signedTotals, roots, gammas, skewed } = this;
    const { returns, news, count } = this.days;
    setFirstNews(this.days, omega, alpha);
    fillGamma(gammas, (nu + 1) / 2, random);
    let spread = 0;
    let shift = 0;
    let misfit = 0;
    let squareTotal = 0;
    let signedTotal = 0;
    for (let day = 0; day < count;) {
      // One exponential draw decides all days up to the next rejection, as in fillGamma.
      let budget = skewed ? -log(random.uniform()) : 0;
      let variances = 1;
      let weights = 1;
      while (day < count) {
        const variance = omega + alpha * news[day];
        const value = returns[day];
        // 1/(σ²z), and then 1/z
        let precision = (2 * gammas[day]) / (nu * variance + value * value);
        let weight = precision * variance;
        if (skewed) {
          const shock = value / Math.sqrt(variance);
          let root = Math.sqrt(weight);
          const loss = skew * shock * (roots[day] - root);
          budget -= 0.5 * (loss + Math.abs(loss));
          if (budget < 0) {
            root = roots[day];
            weight = root * root;
            precision = weight / variance;
          }
          roots[day] = root;
          shift += shock * root;
          signedTotals[day] = signedTotal += value * root;
        }
        squareTotals[day] = squareTotal += squares[day] = value * value * weight;
        misfit += value * value * precision;
        spread += weight;
        variances *= variance;
        weights *= weight;
        day++;
        if (budget < 0 || !(variances > PRODUCT_FLOOR && variances < PRODUCT_CEILING)) break;
        if (!(weights > PRODUCT_FLOOR && weights < PRODUCT_CEILING)) break;
      }
      misfit += log(variances);
      spread -= log(weights);
    }
    this.latest = { omega, alpha, misfit, shift };
    this.earlier = NO_SUMS;
    return { spread, shift };
  }

  /** Takes two days for each division. Variances are in units of omega, so that their product can only grow. */
  private sumsAt(omega: number, alpha: number): Sums {
    const { squares, roots, skewed } = this;
    const { returns, news, count } = this.days;
    setFirstNews(this.days, omega, alpha);
    const ratio = alpha / omega;
    let logVariances = count * log(omega);
    let quadratic = 0;
    let shift = 0;
    for (let day = 0; day < count;) {
      let product = 1;
      for (; day < count && product < PRODUCT_CEILING; day += 2) {
        const first = 1 + ratio * news[day];
        const second = 1 + ratio * news[day + 1];
        const both = first * second;
        const inverse = 1 / both;
        quadratic += (squares[day] * second + squares[day + 1] * first) * inverse;
        product *= both;
        if (!skewed) continue;
        shift +=
          returns[day] * roots[day] * Math.sqrt(second * inverse) +
          returns[day + 1] * roots[day + 1] * Math.sqrt(first * inverse);
      }
      logVariances += log(product);
    }
    return { omega, alpha, misfit: logVariances + quadratic / omega, shift: shift / Math.sqrt(omega) };
  }

  /** The exact log-likelihood given z, up to terms without omega and alpha. */
  level(omega: number, alpha: number, skew: number): number {
    const { latest, earlier } = this;
    if (latest.omega !== omega || latest.alpha !== alpha) {
      this.latest = earlier.omega === omega && earlier.alpha === alpha ? earlier : this.sumsAt(omega, alpha);
      this.earlier = latest;
    }
    return skew * this.latest.shift - 0.5 * this.latest.misfit;
  }

  /**
   * Its first two derivatives by omega or by alpha, with each pool's days given one variance. That moves the mode by
   * some hundredths of an SD, and costs no accuracy: the derivatives only shape a proposal, and `level` decides.
   */
  shape(omega: number, alpha: number, skew: number, byAlpha: boolean): [slope: number, bend: number] {
    const { squareTotals, signedTotals } = this;
    const { edges, poolNews } = this.days;
    // The first day's variance is ω/(1 − α).
    const firstSquare = (squareTotals[0] * (1 - alpha)) / omega;
    const firstTilt = skew * signedTotals[0] * Math.sqrt((1 - alpha) / omega);
    const firstRelative = 1 / (byAlpha ? 1 - alpha : omega);
    let slope = firstRelative * (firstSquare - firstTilt - 1);
    let bend =
      firstRelative * firstRelative * (byAlpha ? 0.25 * firstTilt - 0.5 : 0.5 - firstSquare + 0.75 * firstTilt);
    for (let pool = 0; pool < poolNews.length; pool++) {
      const before = edges[pool];
      const last = edges[pool + 1];
      const inverse = 1 / (omega + alpha * poolNews[pool]);
      const square = (squareTotals[last] - squareTotals[before]) * inverse;
      const tilt = skew === 0 ? 0 : skew * (signedTotals[last] - signedTotals[before]) * Math.sqrt(inverse);
      const relative = byAlpha ? poolNews[pool] * inverse : inverse;
      slope += relative * (square - tilt - (last - before));
      bend += relative * relative * (0.5 * (last - before) - square + 0.75 * tilt);
    }
    return [0.5 * slope, bend];
  }
}
