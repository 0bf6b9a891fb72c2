import { touches } from "../numerics/region.js";
import { toParts, type FullModel } from "../model/model.js";
import { readSigns, type Optimum } from "./search.js";
import type { StandardErrors } from "./standard-errors.js";
import type { FitObjective } from "./objective.js";
import type { Params } from "../numerics/parameter.js";

/** What is doubtful about the data, whichever way the model is estimated. */
export function dataWarnings(returns: Float64Array, model: FullModel): string[] {
  const warnings: string[] = [];
  let zeros = 0;
  let lowest = Infinity;
  for (let day = 0; day < returns.length; day++) {
    if (returns[day] === 0) zeros++;
    if (returns[day] < lowest) lowest = returns[day];
  }
  if (lowest >= 0) {
    warnings.push(
      "No value is negative, so these look like prices, not returns. Convert them with logReturns(prices).",
    );
  }
  if (zeros > 0 && model.variance.atZero === "pole") {
    warnings.push(`Zero returns (${zeros}) have no logarithm and are treated as missing shocks.`);
  } else if (zeros > 0.2 * returns.length) {
    warnings.push(
      `${zeros} of ${returns.length} returns are exactly zero, which no continuous error distribution describes well.`,
    );
  }
  if (returns.length < 250)
    warnings.push(`${returns.length} returns are few for a volatility model; expect unstable estimates.`);
  return warnings;
}

export const NOT_CONVERGED =
  "The search did not converge: the likelihood may still rise from these estimates, so do not rely on them.";
export const NOT_INVERTIBLE =
  "The search did not converge: the likelihood is highest, and erratic, where the recursion never forgets its start-up (it is not invertible). These are the best estimates found outside that region, if there were any. The series is too short or too calm for this model.";

/** What is doubtful about the estimates. The likelihood's path must stand at the optimum. */
export function estimateWarnings(
  { coordinates, likelihood }: FitObjective,
  optimum: Optimum,
  params: Params,
  errors: StandardErrors,
): string[] {
  const warnings: string[] = [];
  const binding = coordinates.constraints.filter((constraint) => touches(constraint, optimum.point));
  for (const { meaning, axis } of binding) {
    const thinTails = meaning.startsWith("nu is at its upper") ? ": the tails are no fatter than normal ones" : "";
    const consequence =
      axis === undefined
        ? "Standard errors take this as given."
        : "It has no standard error, and the others take it as given.";
    warnings.push(`On a boundary: ${meaning}${thinTails}. ${consequence}`);
  }

  const { variance, distribution, model } = toParts({ model: likelihood.model, params });
  const { persistence } = model.variance.dynamics(variance, distribution);
  if (Math.abs(persistence) > 0.9999 && !binding.some(({ meaning }) => meaning.includes("persistence"))) {
    warnings.push(
      `The persistence is ${persistence.toFixed(5)}, so shocks hardly fade, if at all, and a long-run variance means little.`,
    );
  }

  const bounded = binding.map(({ axis }) => axis);
  const undetermined = coordinates.free.filter(
    (index, axis) => !bounded.includes(axis) && errors.hessian[coordinates.names[index]] === null,
  );
  if (undetermined.length > 0) {
    const names = undetermined.map((index) => coordinates.names[index]).join(", ");
    warnings.push(
      `The likelihood does not curve down in ${names}: the data do not determine them, so they have no standard errors.`,
    );
  }

  const { clustering, largestShock, largestDay } = readSigns(likelihood.path);
  if (clustering < 6)
    warnings.push("The returns show little volatility clustering, so the variance parameters are barely identified.");
  if (largestShock > 10) {
    warnings.push(
      `The return at index ${largestDay} is a ${largestShock.toFixed(0)}σ shock and may drive the estimates; check it for a data error.`,
    );
  }
  return warnings;
}
