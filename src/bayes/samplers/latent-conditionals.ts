/** The log-likelihood of one parameter, given the latent variables and the other parameters. */
import { log } from "../../numerics/elementary.js";
import { digamma, logGamma } from "../../numerics/special.js";

export interface Conditional {
  /** Exact, up to a constant. */
  level(value: number): number;
  /** Its first two derivatives. They only shape a proposal, and so may be approximate. */
  shape(value: number): [slope: number, bend: number];
}

/** `spread` is Σ (1/z + ln z). */
export function nuConditional(days: number, spread: number): Conditional {
  return {
    level: (nu) => days * ((nu / 2) * log(nu / 2) - logGamma(nu / 2)) - (nu / 2) * spread,
    shape: (nu) => [
      0.5 * (days * (log(nu / 2) + 1 - digamma(nu / 2)) - spread),
      (-days * (1 / 2 + 1 / (3 * nu))) / (nu * nu),
    ],
  };
}

/** `shift` is Σ R/(σ√z). Under the paper's normal prior this conditional is normal, and so its step is a direct draw. */
export function skewConditional(days: number, shift: number): Conditional {
  return {
    level: (skew) => skew * (shift - 0.5 * days * skew),
    shape: (skew) => [shift - days * skew, -days],
  };
}
