/** The conditional log-likelihoods of the latent sampler, and its update of the latent variables. */
import { exp, log } from "../../numerics/elementary.js";
import { PRODUCT_CEILING, PRODUCT_FLOOR } from "../../numerics/products.js";
import type { Random } from "../../numerics/random.js";
import { digamma, logGamma } from "../../numerics/special.js";

/** A conditional log-likelihood and its first two derivatives. */
export type Conditional = (value: number) => [level: number, slope: number, bend: number];

/** All that the steps for nu and skew need to know of the latent variables. */
export interface LatentSums {
  /** Σ (1/z + ln z) */
  spread: number;
  /** Σ R/(σ√z) */
  shift: number;
}

/** The log-likelihood given z, where `scaled` holds R/√z, with derivatives by omega or by alpha. */
export function archConditional(
  omega: number,
  alpha: number,
  skew: number,
  byAlpha: boolean,
  returns: Float64Array,
  scaled: Float64Array,
): ReturnType<Conditional> {
  const days = returns.length;
  const omegaWeight = byAlpha ? 0 : 1;
  const alphaWeight = 1 - omegaWeight;
  let level = 0;
  let slope = 0;
  let bend = 0;
  let variance = omega / (1 - alpha);
  let change = (byAlpha ? variance : 1) / (1 - alpha);
  for (let day = 0; day < days;) {
    let product = 1;
    for (; day < days && product > PRODUCT_FLOOR && product < PRODUCT_CEILING; day++) {
      const inverse = 1 / variance;
      const square = scaled[day] * scaled[day] * inverse;
      const tilt = skew === 0 ? 0 : skew * scaled[day] * Math.sqrt(inverse);
      const relative = change * inverse;
      level += tilt - 0.5 * square;
      slope += relative * (square - tilt - 1);
      bend += relative * relative * (0.5 - square + 0.75 * tilt);
      product *= inverse;
      const news = returns[day] * returns[day];
      variance = omega + alpha * news;
      change = omegaWeight + alphaWeight * news;
    }
    level += 0.5 * log(product);
  }
  return [level, 0.5 * slope, bend];
}

export function nuConditional(days: number, { spread }: LatentSums): Conditional {
  return (nu) => [
    days * ((nu / 2) * log(nu / 2) - logGamma(nu / 2)) - (nu / 2) * spread,
    0.5 * (days * (log(nu / 2) + 1 - digamma(nu / 2)) - spread),
    (-days * (1 / 2 + 1 / (3 * nu))) / (nu * nu),
  ];
}

/** Under the paper's normal prior this conditional is normal, and so its step is a direct draw. */
export function skewConditional(days: number, { shift }: LatentSums): Conditional {
  return (skew) => [skew * (shift - 0.5 * days * skew), shift - days * skew, -days];
}

/** Updates each 1/√z in `roots` from its conditional at skew = 0. `gammas` are draws with shape (nu + 1)/2. */
export function updateLatent(
  roots: Float64Array,
  shocks: Float64Array,
  gammas: Float64Array,
  nu: number,
  skew: number,
  random: Random,
): LatentSums {
  const days = roots.length;
  let spread = 0;
  let shift = 0;
  for (let day = 0; day < days;) {
    let product = 1;
    for (; day < days && product > PRODUCT_FLOOR && product < PRODUCT_CEILING; day++) {
      const shock = shocks[day];
      let root = Math.sqrt((2 * gammas[day]) / (nu + shock * shock));
      if (skew !== 0) {
        const logRatio = skew * shock * (root - roots[day]);
        const chance = random.uniform();
        if (chance >= 1 + logRatio && chance >= exp(logRatio)) root = roots[day];
      }
      roots[day] = root;
      spread += root * root;
      shift += shock * root;
      product *= root;
    }
    spread -= 2 * log(product);
  }
  return { spread, shift };
}
