import { checkFit, standardise, type Fit } from "../estimation/fit.js";
import { toParts, type FullModel } from "../model/model.js";
import { checkKeys, checkLength, checkSeries, type Numbers } from "../numerics/checks.js";
import { toColumns, type GarchXOptions } from "../variance/garch-x.js";
import { Stepper } from "./stepper.js";

export type Regressor = GarchXOptions["regressor"];

/** The model with later values added to its regressors, of which there must be `length`. */
export function extendRegressors(model: FullModel, later: Regressor, lengthName: string, length: number): FullModel {
  const { regressors, label } = model.variance;
  if (!regressors) throw new Error(`regressor was given, but ${label} has none`);
  const additions = toColumns("regressor", later);
  if (additions.length !== regressors.columns.length) {
    throw new Error(`regressor holds ${additions.length} series, but the model has ${regressors.columns.length}`);
  }
  for (const addition of additions) checkLength("regressor", addition, lengthName, length);
  const columns = regressors.columns.map((column, index) => join(column, additions[index]));
  return { ...model, variance: regressors.replace(columns) };
}

function join(first: Float64Array, second: Float64Array): Float64Array {
  const joined = new Float64Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

/** One entry for each new day. Its mean and variance use only the days before it. */
export interface Filtered {
  mean: Float64Array;
  variance: Float64Array;
  standardisedResiduals: Float64Array;
  /** The variance of the day after the last new one. */
  nextVariance: number;
}

/** Runs the returns that follow a fit's sample through it, without refitting. */
export function filter(fit: Fit, newReturns: Numbers, options: { regressor?: Regressor } = {}): Filtered {
  checkFit("fit", fit);
  checkKeys("filter options", options, ["regressor"]);
  const later = checkSeries("newReturns", newReturns);
  const { regressor } = options;
  if (fit.model.variance.regressors && !regressor)
    throw new Error("regressor is needed: one value for each new return");
  const model = regressor ? extendRegressors(fit.model, regressor, "newReturns", later.length) : fit.model;
  const returns = join(fit.returns, later);
  const stepper = new Stepper(toParts({ model, params: fit.params }), returns, 1, { sampleLength: fit.observations });
  const [residuals, variance] = [stepper.path.residuals, stepper.path.variance].map((daily) =>
    daily.slice(fit.observations, returns.length),
  );
  return {
    mean: later.map((_, day) => stepper.mean(fit.observations + day)),
    variance,
    standardisedResiduals: standardise(residuals, variance),
    nextVariance: stepper.variance(returns.length),
  };
}
