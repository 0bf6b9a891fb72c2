import { exp } from "../../numerics/elementary.js";
import type { Random } from "../../numerics/random.js";
import type { State, Target } from "../target.js";

/** Advances a chain by one iteration. It may tune itself while `burning`. */
export type Step = (burning: boolean) => Pick<State, "values" | "logLikelihood">;

export type Sampler = (target: Target, start: State, random: Random, settings: { initialStep: number }) => Step;

export function accepts(logRatio: number, random: Random): boolean {
  return logRatio >= 0 || random.uniform() < exp(logRatio);
}
