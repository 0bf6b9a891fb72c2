import { checkFit, standardise, type Fit } from "../estimation/fit.js";
import { checkDates, toParts } from "../model/model.js";
import { checkKeys, checkSeries, type Numbers } from "../numerics/checks.js";
import { extendRegressors, join, REGRESSOR_KEYS, type LaterRegressors } from "./later-regressors.js";
import { doubtsAbout } from "./predictive.js";
import { firstRunaway, isUsable, runawayWarning, unusableMessage } from "./runaway.js";
import { Stepper } from "./stepper.js";

/** A regressor needs one value for each new return. */
export interface FilterOptions extends LaterRegressors {
  /** Of the new returns, for warnings and errors. */
  dates?: readonly string[];
}

/** One entry for each new day. Its mean and variance use only the returns before it. */
export interface Filtered {
  mean: Float64Array;
  variance: Float64Array;
  standardisedResiduals: Float64Array;
  /** The variance of the day after the last new one. */
  nextVariance: number;
  warnings: string[];
}

/** A fit's recursion through its sample and the later returns, with the variance of the day after them. Nothing is checked. */
export function continueFit(fit: Fit, later: Float64Array, regressors: LaterRegressors): Stepper {
  const needed: [string, number] = ["newReturns", later.length];
  const { model, unknown } = extendRegressors(fit.model, regressors, { variance: needed, mean: needed });
  if (unknown.length > 0)
    throw new Error(
      `${unknown[0] === "mean" ? "meanRegressor" : "regressor"} is needed: one value for each new return`,
    );
  const returns = join(fit.returns, later);
  const stepper = new Stepper(toParts({ model, params: fit.params }), returns, 1, { sampleLength: fit.observations });
  stepper.variance(returns.length);
  return stepper;
}

/**
 * Runs the returns that follow a fit's sample through it, without refitting. A variance that runs away is warned of,
 * and one that is no longer a positive number is an error.
 * @example filter(fit(earlier, model), later).variance
 */
export function filter(fit: Fit, newReturns: Numbers, options: FilterOptions = {}): Filtered {
  checkFit("fit", fit);
  checkKeys("filter options", options, [...REGRESSOR_KEYS, "dates"]);
  const later = checkSeries("newReturns", newReturns);
  const dates = checkDates(options.dates, later.length);
  const stepper = continueFit(fit, later, options);
  const first = fit.observations;
  const [residuals, variance] = [stepper.path.residuals, stepper.path.variance].map((daily) => daily.subarray(first));

  const when = (step: number): string =>
    step === later.length
      ? "after the last new return"
      : dates
        ? `on ${dates[step]}`
        : `at index ${step} of newReturns`;
  const unusable = variance.findIndex((value) => !isUsable(value));
  if (unusable >= 0) throw new Error(unusableMessage(fit.model, variance[unusable], when(unusable)));
  const runaway = firstRunaway(stepper.path, first + variance.length) - first;
  return {
    mean: later.map((_, step) => stepper.mean(first + step)),
    variance: variance.slice(0, -1),
    standardisedResiduals: standardise(residuals.subarray(0, -1), variance),
    nextVariance: variance[later.length],
    warnings: [
      ...doubtsAbout(fit),
      ...(runaway >= 0 ? [runawayWarning(fit.model, variance[runaway], when(runaway))] : []),
    ],
  };
}
