/**
 * The sampler of Saputri, Nugroho and Setiawan for ARCH(1): R = σ·√z·(skew + ξ), with latent z ~ IG(nu/2, nu/2).
 * Given z the model is normal. Each of omega, alpha and nu takes an independence step from a normal at its
 * conditional mode, with the proposal density in the acceptance ratio, which the paper's text leaves out.
 */
import { exp, log, pow } from "../../numerics/elementary.js";
import { PRODUCT_CEILING, PRODUCT_FLOOR } from "../../numerics/products.js";
import type { Random } from "../../numerics/random.js";
import { digamma, logGamma } from "../../numerics/special.js";
import type { Target } from "../target.js";
import { accepts, type Sampler } from "./sampler.js";

/** A conditional log-likelihood and its first two derivatives. */
type Conditional = (value: number) => [level: number, slope: number, bend: number];

function checkModel({ coordinates: { model } }: Target): void {
  const { variance, errors, mean, initialVariance } = model;
  const mixture = errors.name === "normal" || (["t", "nct"].includes(errors.name) && !errors.standardised);
  if (variance.label === "ARCH(1)" && mixture && mean === "zero" && initialVariance === "unconditional") return;
  throw new Error(
    'sampler "latent" needs arch(), mean "zero", initialVariance "unconditional", and normal errors or ' +
      "studentT or noncentralT with { standardised: false }",
  );
}

/** The log-likelihood given z, where `scaled` holds R/√z, with derivatives by omega or by alpha. */
function archConditional(
  omega: number,
  alpha: number,
  skew: number,
  byAlpha: boolean,
  returns: Float64Array,
  scaled: Float64Array,
): ReturnType<Conditional> {
  let level = 0;
  let slope = 0;
  let bend = 0;
  let product = 1;
  let variance = omega / (1 - alpha);
  let change = byAlpha ? variance / (1 - alpha) : 1 / (1 - alpha);
  for (let day = 0; day < returns.length; day++) {
    const inverse = 1 / variance;
    const shock = scaled[day] * Math.sqrt(inverse);
    const relative = change * inverse;
    level += shock * (skew - 0.5 * shock);
    slope += 0.5 * relative * (shock * (shock - skew) - 1);
    bend += relative * relative * (0.5 - shock * (shock - 0.75 * skew));
    product *= inverse;
    if (!(product > PRODUCT_FLOOR && product < PRODUCT_CEILING)) {
      level += 0.5 * log(product);
      product = 1;
    }
    const square = returns[day] * returns[day];
    variance = omega + alpha * square;
    change = byAlpha ? square : 1;
  }
  return [level + 0.5 * log(product), slope, bend];
}

/** Updates each 1/√z from an inverse gamma proposal. Returns the sums that the steps for nu and skew need. */
function updateLatent(
  roots: Float64Array,
  shocks: Float64Array,
  nu: number,
  skew: number,
  random: Random,
): { spread: number; shift: number } {
  let spread = 0;
  let shift = 0;
  let product = 1;
  for (let day = 0; day < roots.length; day++) {
    const shock = shocks[day];
    const root = Math.sqrt((2 * random.gamma((nu + 1) / 2)) / (nu + shock * shock));
    const logRatio = skew * shock * (root - roots[day]);
    const chance = random.uniform();
    if (chance < 1 + logRatio || chance < exp(logRatio)) roots[day] = root;
    spread += roots[day] * roots[day];
    shift += shock * roots[day];
    product *= roots[day];
    if (!(product > PRODUCT_FLOOR && product < PRODUCT_CEILING)) {
      spread -= 2 * log(product);
      product = 1;
    }
  }
  return { spread: spread - 2 * log(product), shift };
}

export const latent: Sampler = (target, start, random) => {
  checkModel(target);
  const { coordinates, likelihood } = target;
  const { returns, variance } = likelihood.path;
  const days = returns.length;
  const values = start.values.slice();
  const [OMEGA, ALPHA, NU, SKEW] = [0, 1, 2, 3];
  const skew = (): number => values[SKEW] ?? 0;
  const mixed = values.length > NU;
  const roots = returns.map(() => (mixed ? 1 / random.tailFactor(values[NU]) : 1));
  const shocks = new Float64Array(days);
  const scaled = returns.slice();

  function independenceStep(index: number, conditional: Conditional, burning: boolean): void {
    const axis = coordinates.free.indexOf(index);
    if (axis < 0) return;
    const prior = target.priors[axis];
    const [lower, upper] = target.range(axis, values);
    const current = values[index];
    const here = conditional(current);
    // Newton's method runs until the mode no longer depends on where it began, as an independence step requires.
    let [mode, [, slope, bend], deviation] = [current, here, 0];
    for (let round = 0; round < 60; round++) {
      const nudge = 1e-4 * Math.min(mode - lower, upper - mode, prior.spread);
      const [below, middle, above] = [-nudge, 0, nudge].map((offset) => prior.logDensity(mode + offset));
      const precision = Math.max(-bend - (above - 2 * middle + below) / nudge ** 2 || 0, 1e-4);
      const aim = mode + (slope + ((above - below) / (2 * nudge) || 0)) / precision;
      const next = Math.min(
        Math.max(aim, (mode + 3 * lower) / 4),
        (mode + 3 * upper) / 4,
        3 * Math.abs(mode) + prior.spread,
      );
      deviation = 1 / Math.sqrt(precision);
      const settled = Math.abs(next - mode) < 1e-3 * deviation;
      mode = next;
      if (settled) break;
      [, slope, bend] = conditional(mode);
    }
    const proposal = mode + deviation * random.normal();
    if (!(proposal > lower && proposal < upper)) return;
    const logWeight = (value: number, level: number): number =>
      level + prior.logDensity(value) + 0.5 * ((value - mode) / deviation) ** 2;
    // From far out in a tail that is fatter than the proposal's, a chain would never be accepted in.
    const stranded = burning && Math.abs(current - mode) > 5 * deviation;
    if (stranded || accepts(logWeight(proposal, conditional(proposal)[0]) - logWeight(current, here[0]), random))
      values[index] = proposal;
  }

  function updateMixture(burning: boolean): void {
    likelihood.filter(values);
    for (let day = 0; day < days; day++) shocks[day] = returns[day] / Math.sqrt(variance[day]);
    const { spread, shift } = updateLatent(roots, shocks, values[NU], skew(), random);
    for (let day = 0; day < days; day++) scaled[day] = returns[day] * roots[day];
    independenceStep(
      NU,
      (nu) => [
        days * ((nu / 2) * log(nu / 2) - logGamma(nu / 2)) - (nu / 2) * spread,
        0.5 * (days * (log(nu / 2) + 1 - digamma(nu / 2)) - spread),
        -days * (1 / (2 * nu ** 2) + 1 / (3 * pow(nu, 3))),
      ],
      burning,
    );
    // Under the paper's normal prior this conditional is normal, and so the step is a direct draw.
    independenceStep(SKEW, (value) => [value * (shift - 0.5 * days * value), shift - days * value, -days], burning);
  }

  return (burning) => {
    if (mixed) updateMixture(burning);
    independenceStep(OMEGA, (omega) => archConditional(omega, values[ALPHA], skew(), false, returns, scaled), burning);
    independenceStep(ALPHA, (alpha) => archConditional(values[OMEGA], alpha, skew(), true, returns, scaled), burning);
    return { values: values.slice(), logLikelihood: burning ? NaN : likelihood.evaluate(values) };
  };
};
