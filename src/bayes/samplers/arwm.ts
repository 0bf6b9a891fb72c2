import { exp, log, pow } from "../../numerics/elementary.js";
import type { State } from "../target.js";
import { scratch } from "../../numerics/scratch.js";
import { accepts, type Sampler } from "./sampler.js";

/** The best acceptance rate of a random walk in one dimension. */
const GOAL = 0.44;

/**
 * Adaptive random-walk Metropolis, one parameter at a time, as in the papers. They cite the method without stating
 * its rule; here each log step size moves toward the goal by an amount that shrinks as iteration^−0.6.
 */
export const arwm: Sampler = (target, start, random, { initialStep }) => {
  const { coordinates, likelihood } = target;
  const { path, model } = likelihood;
  const { free } = coordinates;
  const logSteps = free.map((index) => log(initialStep * coordinates.unitOf(index, start.values)));
  const shapeStart = start.values.length - model.errors.parameters.length;
  let state = start;
  let iteration = 0;

  // A step in the shape needs no recursion, given the state's own path, which a rejected proposal has overwritten.
  likelihood.filter(start.values);
  const kept = { residuals: scratch(path.returns.length), variance: scratch(path.returns.length) };
  keepPath();
  const movesShape = free.some((index) => index >= shapeStart);
  const onKeptPath = (values: number[]): number => {
    const total = model.errors.total(values.slice(shapeStart), kept.residuals, kept.variance);
    return Number.isFinite(total) ? total : -Infinity;
  };
  function keepPath(): void {
    kept.residuals.set(path.residuals);
    kept.variance.set(path.variance);
  }
  function accept(proposal: State, index: number): void {
    state = proposal;
    if (movesShape && index < shapeStart) keepPath();
  }

  return () => {
    const gain = pow(++iteration, -0.6);
    for (let axis = 0; axis < free.length; axis++) {
      const index = free[axis];
      const values = state.values.slice();
      values[index] += exp(logSteps[axis]) * random.normal();
      const proposal = target.at(values, undefined, index >= shapeStart ? onKeptPath : undefined);
      const logRatio = proposal.logPosterior - state.logPosterior;
      if (accepts(logRatio, random)) accept(proposal, index);
      logSteps[axis] += gain * (exp(Math.min(0, logRatio)) - GOAL);
    }
    return state;
  };
};
