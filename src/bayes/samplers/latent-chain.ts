import type { Random } from "../../numerics/random.js";
import type { State, Target } from "../target.js";
import { nuConditional, skewConditional, type Conditional } from "./latent-conditionals.js";
import { sortDays } from "./latent-days.js";
import { ScaledReturns } from "./latent-returns.js";
import { accepts } from "./sampler.js";

/** Where each parameter stands among a chain's values. */
export const [OMEGA, ALPHA, NU, SKEW] = [0, 1, 2, 3];

/** A value offered for one parameter, from a normal at its conditional mode. */
export interface Proposal {
  index: number;
  value: number;
  /** ln q(current) − ln q(value): the proposal density's part of the acceptance ratio. */
  correction: number;
  /** Whether the chain is so far out in a tail, fatter than the proposal's, that it would never be accepted in. */
  stranded: boolean;
}

function checkModel({ coordinates: { model } }: Target): void {
  const { variance, errors, mean, initialVariance } = model;
  const mixture = errors.name === "normal" || (["t", "nct"].includes(errors.name) && !errors.standardised);
  if (variance.label === "ARCH(1)" && mixture && mean === "zero" && initialVariance === "unconditional") return;
  throw new Error(
    'sampler "latent" needs arch(), mean "zero", initialVariance "unconditional", and normal errors or ' +
      "studentT or noncentralT with { standardised: false }",
  );
}

/** The state of a chain for R = σ·√z·(skew + ξ) with ARCH(1) variance, and the steps that a sampler is composed of. */
export class LatentChain {
  readonly values: number[];
  /** The returns over √z, and as they are. */
  readonly scaled: ScaledReturns;
  readonly unscaled: ScaledReturns;
  /** Whether there are latent variables: normal errors have none. */
  readonly mixed: boolean;
  private readonly count: number;

  constructor(
    private readonly target: Target,
    start: State,
    private readonly random: Random,
  ) {
    checkModel(target);
    this.values = start.values.slice();
    this.mixed = this.values.length > NU;
    const days = sortDays(target.likelihood.path.returns);
    this.count = days.count;
    this.scaled = new ScaledReturns(days, this.values.length > SKEW);
    this.unscaled = new ScaledReturns(days, this.values.length > SKEW);
    if (this.mixed) this.scaled.roots.set(days.returns.map(() => 1 / random.tailFactor(this.values[NU])));
  }

  private get skew(): number {
    return this.values.length > SKEW ? this.values[SKEW] : 0;
  }

  /** Draws z anew, and returns the conditionals of nu and skew given it. */
  updateLatent(): { nu: Conditional; skew: Conditional } {
    const { values, scaled } = this;
    const { spread, shift } = scaled.update(values[OMEGA], values[ALPHA], values[NU], this.skew, this.random);
    return { nu: nuConditional(this.count, spread), skew: skewConditional(this.count, shift) };
  }

  omegaGiven(returns: ScaledReturns): Conditional {
    return {
      level: (omega) => returns.level(omega, this.values[ALPHA], this.skew),
      shape: (omega) => returns.shape(omega, this.values[ALPHA], this.skew, false),
    };
  }

  alphaGiven(returns: ScaledReturns): Conditional {
    return {
      level: (alpha) => returns.level(this.values[OMEGA], alpha, this.skew),
      shape: (alpha) => returns.shape(this.values[OMEGA], alpha, this.skew, true),
    };
  }

  /** Nothing if the parameter is fixed or absent, or if the draw falls outside its range. */
  propose(index: number, conditional: Conditional): Proposal | undefined {
    const { target, values } = this;
    const axis = target.coordinates.free.indexOf(index);
    if (axis < 0) return undefined;
    const prior = target.priors[axis];
    const [lower, upper] = target.range(axis, values);
    const current = values[index];
    // Newton's method runs until the mode no longer depends on where it began, as an independence step requires.
    let mode = current;
    let deviation = 0;
    for (let round = 0; round < 60; round++) {
      const [slope, bend] = conditional.shape(mode);
      const nudge = 1e-4 * Math.min(mode - lower, upper - mode, prior.spread);
      const below = prior.logDensity(mode - nudge);
      const middle = prior.logDensity(mode);
      const above = prior.logDensity(mode + nudge);
      const precision = Math.max(-bend - (above - 2 * middle + below) / nudge ** 2 || 0, 1e-4);
      const aim = mode + (slope + ((above - below) / (2 * nudge) || 0)) / precision;
      const next = Math.min(
        Math.max(aim, (mode + 3 * lower) / 4),
        (mode + 3 * upper) / 4,
        3 * Math.abs(mode) + prior.spread,
      );
      deviation = 1 / Math.sqrt(precision);
      const settled = Math.abs(next - mode) < 0.01 * deviation;
      mode = next;
      if (settled) break;
    }
    const draw = this.random.normal();
    const value = mode + deviation * draw;
    if (!(value > lower && value < upper)) return undefined;
    const distance = Math.abs(current - mode) / deviation;
    const correction = 0.5 * (draw * draw - distance * distance);
    return { index, value, correction, stranded: distance > 5 };
  }

  /** The Metropolis-Hastings decision, by the ratio of `conditional` times the prior. A stranded chain is freed in burn-in. */
  decide(proposal: Proposal, conditional: Conditional, burning: boolean): void {
    const { index, value, correction, stranded } = proposal;
    const prior = this.target.priors[this.target.coordinates.free.indexOf(index)];
    const current = this.values[index];
    const currentLevel = conditional.level(current) + prior.logDensity(current);
    const gain = conditional.level(value) + prior.logDensity(value) - currentLevel;
    if ((burning && stranded) || accepts(gain + correction, this.random)) this.values[index] = value;
  }

  /** A valid independence step. */
  step(index: number, conditional: Conditional, burning: boolean): void {
    const proposal = this.propose(index, conditional);
    if (proposal) this.decide(proposal, conditional, burning);
  }
}
