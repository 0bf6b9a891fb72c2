import { fillGamma } from "../../numerics/gamma-draws.js";
import type { Random } from "../../numerics/random.js";
import type { State, Target } from "../target.js";
import {
  archConditional,
  nuConditional,
  skewConditional,
  updateLatent,
  type Conditional,
} from "./latent-conditionals.js";
import { accepts, type Step } from "./sampler.js";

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
  /** The conditional that shaped it, and its level at the current value. */
  conditional: Conditional;
  currentLevel: number;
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
  readonly returns: Float64Array;
  /** R/√z */
  readonly scaled: Float64Array;
  /** Whether there are latent variables: normal errors have none. */
  readonly mixed: boolean;
  /** 1/√z */
  private readonly roots: Float64Array;
  private readonly shocks: Float64Array;
  private readonly gammas: Float64Array;

  constructor(
    private readonly target: Target,
    start: State,
    private readonly random: Random,
  ) {
    checkModel(target);
    this.values = start.values.slice();
    this.returns = target.likelihood.path.returns;
    this.mixed = this.values.length > NU;
    this.roots = this.returns.map(() => (this.mixed ? 1 / random.tailFactor(this.values[NU]) : 1));
    this.scaled = this.returns.slice();
    this.shocks = new Float64Array(this.returns.length);
    this.gammas = new Float64Array(this.returns.length);
  }

  private get skew(): number {
    return this.values.length > SKEW ? this.values[SKEW] : 0;
  }

  /** Draws z anew, and returns the conditionals of nu and skew given it. */
  updateLatent(): { nu: Conditional; skew: Conditional } {
    const { returns, shocks, roots, scaled, gammas, values, random } = this;
    const { likelihood } = this.target;
    likelihood.filter(values);
    const { variance } = likelihood.path;
    for (let day = 0; day < returns.length; day++) shocks[day] = returns[day] / Math.sqrt(variance[day]);
    fillGamma(gammas, (values[NU] + 1) / 2, random);
    const sums = updateLatent(roots, shocks, gammas, values[NU], this.skew, random);
    for (let day = 0; day < returns.length; day++) scaled[day] = returns[day] * roots[day];
    return { nu: nuConditional(returns.length, sums), skew: skewConditional(returns.length, sums) };
  }

  omegaGiven(scaled: Float64Array): Conditional {
    return (omega) => archConditional(omega, this.values[ALPHA], this.skew, false, this.returns, scaled);
  }

  alphaGiven(scaled: Float64Array): Conditional {
    return (alpha) => archConditional(this.values[OMEGA], alpha, this.skew, true, this.returns, scaled);
  }

  /** Nothing if the parameter is fixed or absent, or if the draw falls outside its range. */
  propose(index: number, conditional: Conditional): Proposal | undefined {
    const { target, values } = this;
    const axis = target.coordinates.free.indexOf(index);
    if (axis < 0) return undefined;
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
      const settled = Math.abs(next - mode) < 0.01 * deviation;
      mode = next;
      if (settled) break;
      [, slope, bend] = conditional(mode);
    }
    const draw = this.random.normal();
    const value = mode + deviation * draw;
    if (!(value > lower && value < upper)) return undefined;
    const distance = Math.abs(current - mode) / deviation;
    const correction = 0.5 * (draw * draw - distance * distance);
    return { index, value, correction, stranded: distance > 5, conditional, currentLevel: here[0] };
  }

  /** The Metropolis-Hastings decision, by the ratio of `conditional` times the prior. A stranded chain is freed in burn-in. */
  decide(proposal: Proposal, conditional: Conditional, burning: boolean): void {
    const { index, value, correction, stranded } = proposal;
    const prior = this.target.priors[this.target.coordinates.free.indexOf(index)];
    const current = this.values[index];
    const currentLevel = conditional === proposal.conditional ? proposal.currentLevel : conditional(current)[0];
    const gain = conditional(value)[0] + prior.logDensity(value) - currentLevel - prior.logDensity(current);
    if ((burning && stranded) || accepts(gain + correction, this.random)) this.values[index] = value;
  }

  /** A valid independence step. */
  step(index: number, conditional: Conditional, burning: boolean): void {
    const proposal = this.propose(index, conditional);
    if (proposal) this.decide(proposal, conditional, burning);
  }

  /** The draw that an iteration ends with. */
  draw(burning: boolean): ReturnType<Step> {
    const values = this.values.slice();
    return { values, logLikelihood: burning ? NaN : this.target.likelihood.evaluate(values) };
  }
}
